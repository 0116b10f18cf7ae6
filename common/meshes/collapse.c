#include "meshes/collapse.h"

#include "base/memory.h"

static int place_in(const Ring *ring, int point) {
    int place = 0;
    while (ring->all[place] != point)
        place++;
    return place;
}

static void put(Ring *ring, int place, int point) {
    RESERVE(ring->all, ring->capacity, ring->count + 1);
    memmove(ring->all + place + 1, ring->all + place,
            (size_t)(ring->count++ - place) * sizeof(int));
    ring->all[place] = point;
}

static void take(Ring *ring, int point) {
    const int place = place_in(ring, point);
    memmove(ring->all + place, ring->all + place + 1,
            (size_t)(--ring->count - place) * sizeof(int));
}

/* A ring first has each of its triangles' two other corners, and is then put in their order. */
Collapse collapse_new(const TriMesh *mesh) {
    const int count = mesh->point_count;
    const Collapse self = {mesh->points,       count,          count, NEW(Ring, count),
                           NEW(double, count), NEW(int, count)};
    for (int s = 0; s < 3 * mesh->count; s++) {
        const int *corner = mesh->triangles[s / 3].corner;
        Ring *ring = &self.rings[corner[s % 3]];
        for (int k = 1; k < 3; k++)
            put(ring, ring->count, corner[(s + k) % 3]);
        self.area[corner[s % 3]] +=
            vec_norm(sites_across(mesh->triangles[s / 3], mesh->points)) / 6;
    }
    int *next = NEW(int, count);
    for (int p = 0; p < count; p++) {
        Ring *ring = &self.rings[self.order[p] = p];
        for (int k = 0; k < ring->count; k += 2)
            next[ring->all[k]] = ring->all[k + 1];
        ring->count /= 2;
        for (int k = 1; k < ring->count; k++)
            ring->all[k] = next[ring->all[k - 1]];
    }
    free(next);
    return self;
}

void collapse_free(Collapse *collapse) {
    for (int p = 0; p < collapse->count; p++)
        free(collapse->rings[p].all);
    FREE_ALL(collapse->rings, collapse->area, collapse->order);
}

static void hand_area(Collapse *self, int point, double sign) {
    const Ring *ring = &self->rings[point];
    for (int k = 0; k < ring->count; k++)
        self->area[ring->all[k]] += sign * self->area[point] / ring->count;
}

static void join(Collapse *self, int point, int kept) {
    Ring *ring = &self->rings[point], *into = &self->rings[kept];
    while (ring->all[0] != kept) {
        const int first = ring->all[0];
        take(ring, first);
        put(ring, ring->count, first);
    }
    const int place = place_in(into, point);
    take(into, point);
    take(&self->rings[ring->all[1]], point);
    take(&self->rings[ring->all[ring->count - 1]], point);
    for (int k = ring->count - 2; k >= 2; k--) {
        Ring *other = &self->rings[ring->all[k]];
        other->all[place_in(other, point)] = kept;
        put(into, place, ring->all[k]);
    }
    hand_area(self, point, 1);
}

int collapse_undo(Collapse *collapse) {
    const int point = collapse->order[collapse->live++];
    const Ring *ring = &collapse->rings[point];
    const int kept = ring->all[0];
    Ring *from = &collapse->rings[kept], *after = &collapse->rings[ring->all[1]],
         *before = &collapse->rings[ring->all[ring->count - 1]];
    for (int k = 2; k < ring->count - 1; k++) {
        Ring *other = &collapse->rings[ring->all[k]];
        other->all[place_in(other, kept)] = point;
        take(from, ring->all[k]);
    }
    put(from, place_in(from, ring->all[1]) + 1, point);
    put(after, place_in(after, kept), point);
    put(before, place_in(before, kept) + 1, point);
    hand_area(collapse, point, -1);
    return point;
}

typedef struct {
    int point, partner;
    double distance;
} Offer;

/* The nearest neighbour that shares only two others with the point. Joining any other would pinch
 * the surface. `marks` is all false, and is left so. */
static Offer offer_of(const Collapse *self, int point, bool *marks) {
    const Ring *ring = &self->rings[point];
    Offer offer = {point, point, INFINITY};
    for (int k = 0; k < ring->count; k++)
        marks[ring->all[k]] = true;
    for (int k = 0; k < ring->count; k++) {
        const Ring *other = &self->rings[ring->all[k]];
        const double distance = vec_distance(self->points[point], self->points[ring->all[k]]);
        int shared = 0;
        for (int j = 0; distance < offer.distance && j < other->count; j++)
            shared += marks[other->all[j]];
        offer = shared == 2 ? (Offer){point, ring->all[k], distance} : offer;
    }
    for (int k = 0; k < ring->count; k++)
        marks[ring->all[k]] = false;
    return offer;
}

static int compare_offers(const void *first, const void *second) {
    const Offer *a = first, *b = second;
    return a->distance != b->distance ? (a->distance > b->distance ? 1 : -1) : a->point - b->point;
}

/* Only the better half of the offers is taken up, so that the points stay even. */
bool collapse_round(Collapse *collapse) {
    const int before = collapse->live;
    Offer *offers = NEW(Offer, before);
    bool *marks = NEW(bool, collapse->count), *touched = NEW(bool, collapse->count);
    for (int i = 0; i < before; i++)
        offers[i] = offer_of(collapse, collapse->order[i], marks);
    qsort(offers, (size_t)before, sizeof *offers, compare_offers);
    for (int i = 0, stayed = 0; i < before; i++) {
        const int point = offers[i].point;
        const bool may_go = 2 * i < before && !touched[point] && collapse->live > 4;
        const int partner = may_go ? offer_of(collapse, point, marks).partner : point;
        if (partner == point) {
            collapse->order[stayed++] = point;
            continue;
        }
        join(collapse, point, partner);
        collapse->order[--collapse->live] = point;
        for (int k = 0; k < collapse->rings[point].count; k++)
            touched[collapse->rings[point].all[k]] = true;
    }
    FREE_ALL(offers, marks, touched);
    return collapse->live < before;
}
