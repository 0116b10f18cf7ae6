#include "networks/network_surface.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "meshes/isosurface.h"

enum { RIM_CORNERS = 96, DIRECTIONS = 12 };

/* A facet's greatest size, in radii of its tube and in grid spacings. The first leaves the tube a
 * thousandth too narrow. */
static const double FACET_IN_RADII = 0.125, FACET_IN_SPACINGS = 0.5;

/* In radii of the widest tube at an end. A rim that is wider has run into another tube, and so has
 * the wall behind it. */
static const double WIDEST_RIM = 1.25, WIDEST_TUBE = 1.5;

static double facet_size(double radius, double spacing) {
    return fmin(FACET_IN_RADII * radius, FACET_IN_SPACINGS * spacing);
}

static Vec around(const NetworkEnd *end, double turns) {
    const Vec first = vec_perpendicular(end->inward), second = vec_cross(end->inward, first);
    return vec_step(vec_scale(cos(2 * M_PI * turns), first), sin(2 * M_PI * turns), second);
}

/* Sets the corners of the tubes' section at an end, and returns its greatest radius. */
static double find_rim(const Tubes *tubes, const NetworkEnd *end, Vec corners[RIM_CORNERS]) {
    double widest = 0;
    for (int k = 0; k < RIM_CORNERS; k++) {
        const Vec outward = around(end, (double)k / RIM_CORNERS);
        double inside = 0, outside = WIDEST_RIM * end->radius;
        for (int halving = 0; halving < 52; halving++) {
            const double middle = (inside + outside) / 2;
            *(tubes_field(tubes, vec_step(end->centre, middle, outward)) < 0 ? &inside : &outside) =
                middle;
        }
        corners[k] = vec_step(end->centre, outside, outward);
        widest = fmax(widest, outside);
    }
    return widest;
}

/* How far from its centre an end's cut goes. */
static double reach_of_cut(double widest, double spacing) {
    return widest + 2 * facet_size(widest, spacing);
}

bool network_surface_can_cut(const Tubes *tubes, const NetworkEnd *end, double spacing) {
    Vec corners[RIM_CORNERS];
    const double widest = find_rim(tubes, end, corners);
    bool clear = widest < WIDEST_RIM * end->radius;
    for (int k = 0; k < RIM_CORNERS; k++)
        for (int up = 0; up <= 4 && clear; up++) {
            const Vec direction =
                vec_step(vec_scale(cos(up * M_PI / 8), around(end, (double)k / RIM_CORNERS)),
                         -sin(up * M_PI / 8), end->inward);
            clear = tubes_field(tubes, vec_step(end->centre, reach_of_cut(widest, spacing),
                                                direction)) > facet_size(widest, spacing) / 2;
        }
    return clear;
}

bool network_surface_has_tube(const Tubes *tubes, const NetworkEnd *end, double depth) {
    const Vec centre = vec_step(end->centre, depth, end->inward);
    int outside = 0;
    for (int k = 0; k < DIRECTIONS; k++)
        outside += tubes_field(tubes, vec_step(centre, WIDEST_TUBE * end->radius,
                                               around(end, (double)k / DIRECTIONS))) > 0;
    return tubes_field(tubes, centre) < -end->radius / 2 && 2 * outside >= DIRECTIONS;
}

Vec network_surface_way_out(const Tubes *tubes, const NetworkEnd *end) {
    Vec sum = vec(0, 0, 0);
    for (int k = 0; k < DIRECTIONS; k++) {
        const Vec outward = around(end, (double)k / DIRECTIONS);
        sum = vec_step(
            sum, tubes_field(tubes, vec_step(end->centre, WIDEST_TUBE * end->radius, outward)),
            outward);
    }
    return vec_norm(sum) > 1e-6 * end->radius ? vec_unit(sum) : vec(0, 0, 0);
}

NetworkSurface network_surface_new(const Network *network, const NetworkEnds *ends,
                                   double spacing) {
    const int count = ends->count;
    NetworkSurface self = {
        tubes_new(network), spacing,      INFINITY, {NEW(Rim, count), count}, ends->all,
        NEW(double, count), NEW(Boxes, 1)};
    for (int k = 0; k < 2 * network->count; k++)
        self.fineness = fmin(self.fineness, facet_size(network->all[k / 2].radius[k % 2], spacing));
    *self.cuts = boxes_new(vec(0, 0, 0), self.tubes.reach, 16 * count);
    for (int e = 0; e < count; e++) {
        const NetworkEnd *end = &ends->all[e];
        self.rims.all[e] = (Rim){NEW(Vec, RIM_CORNERS), RIM_CORNERS, end->setting};
        self.reach[e] = reach_of_cut(find_rim(&self.tubes, end, self.rims.all[e].corners), spacing);
        const Bounds cut = bounds_grown((Bounds){end->centre, end->centre}, self.reach[e]);
        boxes_add(self.cuts, e, &cut);
    }
    return self;
}

void network_surface_free(NetworkSurface *surface) {
    tubes_free(&surface->tubes);
    rims_free(&surface->rims);
    boxes_free(surface->cuts);
    FREE_ALL(surface->reach, surface->cuts);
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
        const NetworkEnd *end = &surface->ends[e];
        if (vec_distance(corner, end->centre) <= surface->reach[e] &&
            vec_dot(vec_sub(corner, end->centre), end->inward) <
                2 * facet_size(surface->reach[e], surface->spacing)) {
            facet_clip(facet, end->centre, end->inward, self->sink, self->context);
            return;
        }
    }
    self->sink(self->context, facet);
}

/* The sphere at an end that is cut is left to the rim. */
Bounds network_surface_bounds(const NetworkSurface *surface) {
    const Network *network = surface->tubes.network;
    Bounds bounds = NO_BOUNDS;
    for (int k = 0; k < 2 * network->count; k++) {
        const Vec centre = network->all[k / 2].end[k % 2];
        double radius = network->all[k / 2].radius[k % 2];
        for (int n = boxes_near(surface->cuts, &(Bounds){centre, centre}, 0) - 1; n >= 0; n--)
            radius *= vec_distance(centre, surface->ends[surface->cuts->found[n]].centre) >
                      SAME_NODE * radius;
        bounds_enclose(&bounds, vec_step(centre, -radius, vec(1, 1, 1)));
        bounds_enclose(&bounds, vec_step(centre, radius, vec(1, 1, 1)));
    }
    for (int k = 0; k < RIM_CORNERS * surface->rims.count; k++)
        bounds_enclose(&bounds, surface->rims.all[k / RIM_CORNERS].corners[k % RIM_CORNERS]);
    return bounds;
}

static Bounds bounds_of_surface(const NetworkSurface *self) {
    return bounds_grown(tubes_bounds(self->tubes.network), 0.37 * self->fineness);
}

static double field(const void *surface, Vec point) {
    return tubes_field(&((const NetworkSurface *)surface)->tubes, point);
}

static double coarsest(const void *surface, Vec point) {
    const NetworkSurface *self = surface;
    return facet_size(tubes_thinnest_near(&self->tubes, point), self->spacing);
}

static void emit(const void *source, FacetSink *sink, void *context) {
    const NetworkSurface *self = source;
    isosurface_emit((Isosurface){field, coarsest, self, self->fineness}, bounds_of_surface(self),
                    cut_ends, &(Clipping){self, sink, context});
}

FacetStream network_surface_facets(const NetworkSurface *surface) {
    return (FacetStream){emit, surface, bounds_of_surface(surface),
                         network_area(surface->tubes.network)};
}
