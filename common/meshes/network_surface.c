/* Each tube is the points within its radius of a segment, so d = |offset| - radius is zero on its
 * wall. Where two meet, the wall is the zero of a smooth minimum,
 *
 *     min(d1, d2) - max(k - |d1 - d2|, 0)^2 / (4 k),    k = FILLET r (1 - n1 . n2) / 2.
 *
 * That fills the crotch, and leaves no bulge where their normals n agree. */
#include "meshes/network_surface.h"

#include <stdlib.h>

#include "base/boxes.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "meshes/isosurface.h"

/* In radii of the thinner tube. */
static const double FILLET = 1;

enum { RIM_CORNERS = 96 };

typedef struct {
    const Network *network;
    Boxes *boxes;
    double reach; /* the field is exact this far from the wall, and at least `reach` beyond */
    Nearest middles;
    double longest; /* the greatest distance from a segment's midpoint to its wall */
} Tubes;

static Bounds bounds_of_tube(const Segment *segment, double margin) {
    return bounds_grown(bounds_of(segment->end, 2), segment->radius + margin);
}

static bool are_joined(const Segment *a, const Segment *b) {
    return segment_meets(a, 0, b) || segment_meets(a, 1, b) || segment_meets(b, 0, a) ||
           segment_meets(b, 1, a);
}

static double blend(const Segment *a, const Segment *b, Vec point) {
    const Vec from_a = segment_offset(a, point), from_b = segment_offset(b, point);
    const double first = vec_norm(from_a) - a->radius, second = vec_norm(from_b) - b->radius;
    const double k =
        FILLET * fmin(a->radius, b->radius) * (1 - vec_dot(vec_unit(from_a), vec_unit(from_b))) / 2;
    const double overlap = k - fabs(first - second);
    return fmin(first, second) - (overlap > 0 && are_joined(a, b) ? square(overlap) / (4 * k) : 0);
}

static double field(const void *context, Vec point) {
    const Tubes *self = context;
    const Segment *all = self->network->all, *nearest = NULL;
    const int count = boxes_near(self->boxes, &(Bounds){point, point}, 0);
    double least = self->reach;
    for (const int *s = self->boxes->found; s < self->boxes->found + count; s++) {
        const double distance = vec_norm(segment_offset(&all[*s], point)) - all[*s].radius;
        nearest = distance < least ? &all[*s] : nearest;
        least = fmin(least, distance);
    }
    if (!nearest) {
        double distance = INFINITY;
        nearest_find(&self->middles, point, &distance);
        return fmax(self->reach, distance - self->longest);
    }
    for (const int *s = self->boxes->found; s < self->boxes->found + count; s++)
        least = fmin(least, blend(nearest, &all[*s], point));
    return least;
}

static Tubes tubes_new(const Network *network) {
    Tubes self = {network, NEW(Boxes, 1)};
    Vec *middles = NEW(Vec, network->count);
    double side = 0;
    for (int s = 0; s < network->count; s++) {
        const Segment *segment = &network->all[s];
        const double half = vec_distance(segment->end[0], segment->end[1]) / 2 + segment->radius;
        middles[s] = vec_mean(segment->end, 2);
        self.reach = fmax(self.reach, 1.5 * FILLET * segment->radius);
        self.longest = fmax(self.longest, half);
        side += half / network->count;
    }
    *self.boxes = boxes_new(vec(0, 0, 0), side + self.reach, network->count);
    for (int s = 0; s < network->count; s++) {
        const Bounds bounds = bounds_of_tube(&network->all[s], self.reach);
        boxes_add(self.boxes, s, &bounds);
    }
    self.middles = nearest_build(middles, network->count);
    free(middles);
    return self;
}

static void tubes_free(Tubes *self) {
    boxes_free(self->boxes);
    nearest_free(&self->middles);
    free(self->boxes);
}

/* Tubes that cross count as connected too, though they get no fillet. */
static bool are_connected(const Segment *a, const Segment *b) {
    Vec point = a->end[0];
    for (int iteration = 0; iteration < 64; iteration++)
        point = vec_sub(point, segment_offset(iteration % 2 ? a : b, point));
    return are_joined(a, b) || vec_norm(segment_offset(b, point)) < fmax(a->radius, b->radius);
}

/* Returns a segment that cannot be reached from the first, or null. */
static const Segment *find_unconnected(const Tubes *self) {
    const Network *network = self->network;
    int *queue = NEW(int, network->count), queued = 1;
    bool *reached = NEW(bool, network->count);
    reached[0] = true;
    for (int next = 0; next < queued; next++) {
        const Segment *segment = &network->all[queue[next]];
        const Bounds bounds = bounds_of_tube(segment, 0);
        for (int k = boxes_near(self->boxes, &bounds, 0) - 1; k >= 0; k--) {
            const int other = self->boxes->found[k];
            if (!reached[other] && are_connected(segment, &network->all[other]))
                reached[queue[queued++] = other] = true;
        }
    }
    int unconnected = 0;
    while (unconnected < network->count && reached[unconnected])
        unconnected++;
    FREE_ALL(queue, reached);
    return unconnected < network->count ? &network->all[unconnected] : NULL;
}

static bool is_free_end(const Tubes *self, const Segment *segment, int end) {
    for (int k = boxes_near(self->boxes, &(Bounds){segment->end[end], segment->end[end]}, 0) - 1;
         k >= 0; k--) {
        const Segment *other = &self->network->all[self->boxes->found[k]];
        if (other != segment && segment_meets(segment, end, other))
            return false;
    }
    return true;
}

/* Clips a tube's rounded end to the `inward` side of the plane through `centre`. */
static void cut_end(Facets *facets, Vec centre, Vec inward, double reach) {
    const int count = facets->count;
    for (int f = 0; f < count; f++) {
        const Facet facet = facets->all[f];
        if (vec_distance(facet.corner[0], centre) > reach)
            continue;
        Vec kept[4] = {{{0}}};
        int corners = 0;
        for (int k = 0; k < 3; k++) {
            const Vec from = facet.corner[k], to = facet.corner[(k + 1) % 3];
            const double before = vec_dot(vec_sub(from, centre), inward),
                         after = vec_dot(vec_sub(to, centre), inward);
            if (before >= 0)
                kept[corners++] = from;
            if ((before >= 0) != (after >= 0))
                kept[corners++] = vec_step(from, before / (before - after), vec_sub(to, from));
        }
        facets->all[f] = (Facet){{kept[0], kept[1], kept[2]}};
        if (corners == 4)
            facets_add(facets, (Facet){{kept[0], kept[2], kept[3]}});
    }
    int left = 0;
    for (const Facet *f = facets->all; f < facets->all + facets->count; f++)
        if (vec_norm(vec_triangle_normal(f->corner[0], f->corner[1], f->corner[2])) >
            1e-12 * square(reach))
            facets->all[left++] = *f;
    facets->count = left;
}

/* Cuts a free end square and adds its rim. Returns whether the end is clear of all other tubes. */
static bool open_end(const Tubes *self, OpenMesh *mesh, const Segment *segment, int end,
                     double fineness) {
    const Vec centre = segment->end[end], inward = vec_unit(vec_sub(segment->end[!end], centre));
    const Vec first = vec_perpendicular(inward), second = vec_cross(inward, first);
    Rim *rim = &mesh->rims[mesh->rim_count++];
    *rim = (Rim){NEW(Vec, RIM_CORNERS), RIM_CORNERS};
    const double reach = segment->radius + 2 * fineness;
    bool clear = true;
    for (int k = 0; k < RIM_CORNERS; k++) {
        const double angle = 2 * M_PI * k / RIM_CORNERS;
        const Vec outward = vec_step(vec_scale(cos(angle), first), sin(angle), second);
        rim->corners[k] = vec_step(centre, segment->radius, outward);
        for (int up = 0; up <= 4; up++) {
            const Vec direction =
                vec_step(vec_scale(cos(up * M_PI / 8), outward), -sin(up * M_PI / 8), inward);
            clear &= field(self, vec_step(centre, reach, direction)) > fineness;
        }
    }
    cut_end(&mesh->lining, centre, inward, reach);
    return clear;
}

OpenMesh network_surface(const Network *network, double fineness, const char *name) {
    Tubes self = tubes_new(network);
    const Segment *unconnected = find_unconnected(&self);
    REQUIRE(!unconnected,
            "'%s' is in several pieces: the segment of line %d is not joined to that of line %d",
            name, unconnected->line, network->all->line);
    Bounds bounds = bounds_of_tube(network->all, 0);
    for (const Segment *s = network->all; s < network->all + network->count; s++) {
        const Bounds tube = bounds_of_tube(s, s->radius);
        bounds_enclose(&bounds, tube.low);
        bounds_enclose(&bounds, tube.high);
    }
    OpenMesh mesh = {.rims = NEW(Rim, (int64_t)2 * network->count)};
    isosurface_add(&mesh.lining, field, &self, bounds_grown(bounds, 0.37 * fineness), fineness);
    for (const Segment *s = network->all; s < network->all + network->count; s++)
        for (int end = 0; end < 2; end++)
            REQUIRE(!is_free_end(&self, s, end) || open_end(&self, &mesh, s, end, fineness),
                    "'%s' line %d: the end at (%g, %g, %g) um is free, but touches another tube; "
                    "join it to that one's axis, or part them",
                    name, s->line, s->end[end].x, s->end[end].y, s->end[end].z);
    tubes_free(&self);
    return mesh;
}
