#include "meshes/tubes.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/order.h"

/* In radii of the thinner tube. */
static const double FILLET = 1;

/* The segments that can shape the field within `radius` of `centre`. */
typedef struct Shortlist {
    Vec centre;
    double radius;
    const Segment **all;
    int count;
} Shortlist;

static Bounds bounds_of_tube(const Segment *segment, double margin) {
    return bounds_grown(bounds_of(segment->end, 2), segment->radius + margin);
}

static double distance_to_wall(const Segment *segment, Vec point) {
    return vec_norm(segment_offset(segment, point)) - segment->radius;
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

static void make_shortlist(const Tubes *self, Vec centre) {
    Shortlist *list = self->nearby;
    const Segment *all = self->network->all;
    const int count = boxes_near(self->boxes, &(Bounds){centre, centre}, list->radius);
    const int *found = self->boxes->found;
    double least = self->reach;
    for (int k = 0; k < count; k++)
        least = fmin(least, distance_to_wall(&all[found[k]], centre));
    list->centre = centre;
    list->count = 0;
    for (int k = 0; k < count; k++)
        if (distance_to_wall(&all[found[k]], centre) <=
            least + 2 * list->radius + FILLET * all[found[k]].radius)
            list->all[list->count++] = &all[found[k]];
}

double tubes_field(const void *tubes, Vec point) {
    const Tubes *self = tubes;
    const Shortlist *list = self->nearby;
    if (vec_distance(point, list->centre) > list->radius)
        make_shortlist(self, point);
    const Segment *nearest = NULL;
    double least = self->reach;
    for (int k = 0; k < list->count; k++) {
        const double distance = distance_to_wall(list->all[k], point);
        nearest = distance < least ? list->all[k] : nearest;
        least = distance < least ? distance : least;
    }
    if (!nearest) {
        double distance = INFINITY;
        nearest_find(&self->middles, point, &distance);
        return fmax(self->reach, distance - self->longest);
    }
    for (int k = 0; k < list->count; k++)
        if (list->all[k] != nearest)
            least = fmin(least, blend(nearest, list->all[k], point));
    return least;
}

Tubes tubes_new(const Network *network) {
    Tubes self = {network, NEW(Boxes, 1), .nearby = NEW(Shortlist, 1)};
    Vec *middles = NEW(Vec, network->count);
    double side = 0, thinnest = INFINITY;
    for (int s = 0; s < network->count; s++) {
        const Segment *segment = &network->all[s];
        const double half = segment_length(segment) / 2 + segment->radius;
        middles[s] = vec_mean(segment->end, 2);
        self.reach = fmax(self.reach, 1.5 * FILLET * segment->radius);
        self.longest = fmax(self.longest, half);
        side += half / network->count;
        thinnest = fmin(thinnest, segment->radius);
    }
    *self.boxes = boxes_new(vec(0, 0, 0), side + self.reach, network->count);
    for (int s = 0; s < network->count; s++) {
        const Bounds bounds = bounds_of_tube(&network->all[s], self.reach);
        boxes_add(self.boxes, s, &bounds);
    }
    self.middles = nearest_build(middles, network->count);
    *self.nearby = (Shortlist){.radius = thinnest / 2, .all = NEW(const Segment *, network->count)};
    make_shortlist(&self, middles[0]);
    free(middles);
    return self;
}

void tubes_free(Tubes *tubes) {
    boxes_free(tubes->boxes);
    nearest_free(&tubes->middles);
    FREE_ALL(tubes->boxes, tubes->nearby->all, tubes->nearby);
}

Bounds tubes_bounds(const Network *network) {
    Bounds bounds = bounds_of_tube(network->all, 0);
    for (const Segment *s = network->all; s < network->all + network->count; s++) {
        const Bounds tube = bounds_of_tube(s, FILLET * s->radius);
        bounds_enclose(&bounds, tube.low);
        bounds_enclose(&bounds, tube.high);
    }
    return bounds;
}

/* Tubes that cross count as connected too, though they get no fillet. */
static bool are_connected(const Segment *a, const Segment *b) {
    if (are_joined(a, b))
        return true;
    Vec point = a->end[0];
    for (int iteration = 0; iteration < 64; iteration++)
        point = vec_sub(point, segment_offset(iteration % 2 ? a : b, point));
    return vec_norm(segment_offset(b, point)) < fmax(a->radius, b->radius);
}

/* Returns a union-find forest over the segments. The caller frees it. */
static int *find_pieces(const Network *network) {
    Tubes tubes = tubes_new(network);
    int *piece = NEW(int, network->count);
    for (int s = 0; s < network->count; s++) {
        const Bounds bounds = bounds_of_tube(&network->all[s], 0);
        piece[s] = s;
        for (int k = boxes_near(tubes.boxes, &bounds, 0) - 1; k >= 0; k--) {
            const int other = tubes.boxes->found[k];
            if (other < s && find_root(piece, other) != find_root(piece, s) &&
                are_connected(&network->all[other], &network->all[s]))
                join_sets(piece, s, other);
        }
    }
    tubes_free(&tubes);
    return piece;
}

bool *tubes_largest_piece(const Network *network) {
    int *piece = find_pieces(network), largest = find_root(piece, 0);
    double *volume = NEW(double, network->count);
    for (int s = 0; s < network->count; s++)
        volume[find_root(piece, s)] +=
            square(network->all[s].radius) * segment_length(&network->all[s]);
    for (int s = 0; s < network->count; s++)
        largest = volume[s] > volume[largest] ? s : largest;
    bool *is_in = NEW(bool, network->count);
    for (int s = 0; s < network->count; s++)
        is_in[s] = find_root(piece, s) == largest;
    FREE_ALL(piece, volume);
    return is_in;
}

void tubes_keep_largest_piece(Network *network, const char *name) {
    bool *is_in = tubes_largest_piece(network);
    int kept = 0, first_left_out = 0;
    for (int s = 0; s < network->count; s++)
        if (is_in[s])
            network->all[kept++] = network->all[s];
        else if (!first_left_out)
            first_left_out = network->all[s].line;
    if (kept < network->count)
        note("'%s' is in several pieces, and only the largest is kept; %d of its %d segments %s "
             "left out, from line %d on",
             name, network->count - kept, network->count, network->count - kept > 1 ? "are" : "is",
             first_left_out);
    network->count = kept;
    free(is_in);
}
