#include "meshes/network_surface.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "meshes/isosurface.h"

enum { RIM_CORNERS = 96 };

/* In radii of the widest tube at an end. A rim that is wider has run into another tube. */
static const double WIDEST_RIM = 1.25;

/* The distance from an end's centre to the wall, in the direction `outward`. */
static double rim_radius(const Tubes *tubes, const FreeEnd *end, Vec outward) {
    double inside = 0, outside = WIDEST_RIM * end->widest;
    for (int halving = 0; halving < 52; halving++) {
        const double middle = (inside + outside) / 2;
        *(tubes_field(tubes, vec_step(end->centre, middle, outward)) < 0 ? &inside : &outside) =
            middle;
    }
    return outside;
}

/* Adds the section of the tubes at end `e` as a rim. Returns whether the rounded end that lies
 * beyond it is clear of all other tubes. */
static bool add_rim(NetworkSurface *self, int e) {
    const FreeEnd *end = &self->ends[e];
    const Vec first = vec_perpendicular(end->inward), second = vec_cross(end->inward, first);
    const Rim rim = self->rims.all[e] = (Rim){NEW(Vec, RIM_CORNERS), RIM_CORNERS};
    double widest = 0;
    for (int k = 0; k < RIM_CORNERS; k++) {
        const double angle = 2 * M_PI * k / RIM_CORNERS;
        const Vec outward = vec_step(vec_scale(cos(angle), first), sin(angle), second);
        const double radius = rim_radius(&self->tubes, end, outward);
        rim.corners[k] = vec_step(end->centre, radius, outward);
        widest = fmax(widest, radius);
    }
    self->reach[e] = widest + 2 * self->fineness;
    bool clear = widest < WIDEST_RIM * end->widest;
    for (int k = 0; k < RIM_CORNERS; k++)
        for (int up = 0; up <= 4; up++) {
            const Vec direction = vec_step(
                vec_scale(cos(up * M_PI / 8), vec_unit(vec_sub(rim.corners[k], end->centre))),
                -sin(up * M_PI / 8), end->inward);
            clear &= tubes_field(&self->tubes, vec_step(end->centre, self->reach[e], direction)) >
                     self->fineness / 2;
        }
    return clear;
}

NetworkSurface network_surface_new(const Network *network, double fineness, const char *name) {
    NetworkSurface self = {tubes_new(network), fineness, .cuts = NEW(Boxes, 1)};
    self.ends = free_ends_find(&self.tubes, &self.rims.count);
    self.rims.all = NEW(Rim, self.rims.count);
    self.reach = NEW(double, self.rims.count);
    *self.cuts = boxes_new(vec(0, 0, 0), self.tubes.reach, 16 * self.rims.count);
    for (int e = 0; e < self.rims.count; e++) {
        const Vec centre = self.ends[e].centre;
        REQUIRE(add_rim(&self, e),
                "'%s' line %d: the end at (%g, %g, %g) um is free, but touches another tube; join "
                "it to that one's axis, or part them",
                name, self.ends[e].segment->line, centre.x, centre.y, centre.z);
        const Bounds cut = bounds_grown((Bounds){centre, centre}, self.reach[e]);
        boxes_add(self.cuts, e, &cut);
    }
    return self;
}

void network_surface_free(NetworkSurface *surface) {
    tubes_free(&surface->tubes);
    rims_free(&surface->rims);
    boxes_free(surface->cuts);
    FREE_ALL(surface->ends, surface->reach, surface->cuts);
}

typedef struct {
    const NetworkSurface *surface;
    FacetSink *sink;
    void *context;
} Clipping;

/* The ends are clear of each other, so at most one cuts a facet. */
static void cut_ends(void *context, Facet facet) {
    const Clipping *self = context;
    const NetworkSurface *surface = self->surface;
    const Vec corner = facet.corner[0];
    for (int k = boxes_near(surface->cuts, &(Bounds){corner, corner}, 0) - 1; k >= 0; k--) {
        const int e = surface->cuts->found[k];
        const FreeEnd *end = &surface->ends[e];
        if (vec_distance(corner, end->centre) <= surface->reach[e] &&
            vec_dot(vec_sub(corner, end->centre), end->inward) < 2 * surface->fineness) {
            facet_clip(facet, end->centre, end->inward, self->sink, self->context);
            return;
        }
    }
    self->sink(self->context, facet);
}

static Bounds bounds_of_surface(const NetworkSurface *self) {
    return bounds_grown(tubes_bounds(self->tubes.network), 0.37 * self->fineness);
}

static void emit(const void *source, FacetSink *sink, void *context) {
    const NetworkSurface *self = source;
    isosurface_emit(tubes_field, &self->tubes, bounds_of_surface(self), self->fineness, cut_ends,
                    &(Clipping){self, sink, context});
}

FacetStream network_surface_facets(const NetworkSurface *surface) {
    return (FacetStream){emit, surface, bounds_of_surface(surface)};
}
