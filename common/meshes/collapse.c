#include "meshes/collapse.h"

#include "base/memory.h"

static int index_in(const OneRing *ring, int point) {
    int position = 0;
    while (ring->all[position] != point)
        position++;
    return position;
}

static void ring_insert(OneRing *ring, int position, int point) {
    RESERVE(ring->all, ring->capacity, ring->count + 1);
    memmove(ring->all + position + 1, ring->all + position,
            (size_t)(ring->count++ - position) * sizeof(int));
    ring->all[position] = point;
}

static void ring_remove(OneRing *ring, int point) {
    const int position = index_in(ring, point);
    memmove(ring->all + position, ring->all + position + 1,
            (size_t)(--ring->count - position) * sizeof(int));
}

/* Each one-ring first collects the two other corners of each triangle, and is then put in order. */
Collapse collapse_new(const TriMesh *mesh) {
    const int count = mesh->point_count;
    const Collapse self = {mesh->points,       count,          count, NEW(OneRing, count),
                           NEW(double, count), NEW(int, count)};
    for (int s = 0; s < 3 * mesh->count; s++) {
        const int *corner = mesh->triangles[s / 3].corner;
        OneRing *ring = &self.rings[corner[s % 3]];
        for (int k = 1; k < 3; k++)
            ring_insert(ring, ring->count, corner[(s + k) % 3]);
        self.area[corner[s % 3]] +=
            vec_norm(sites_triangle_normal(mesh->triangles[s / 3], mesh->points)) / 6;
    }
    int *next = NEW(int, count);
    for (int p = 0; p < count; p++) {
        OneRing *ring = &self.rings[self.order[p] = p];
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

static void transfer_area(Collapse *self, int point, double sign) {
    const OneRing *ring = &self->rings[point];
    for (int k = 0; k < ring->count; k++)
        self->area[ring->all[k]] += sign * self->area[point] / ring->count;
}

static void collapse_edge(Collapse *self, int point, int kept) {
    OneRing *ring = &self->rings[point], *into = &self->rings[kept];
    while (ring->all[0] != kept) {
        const int first = ring->all[0];
        ring_remove(ring, first);
        ring_insert(ring, ring->count, first);
    }
    const int position = index_in(into, point);
    ring_remove(into, point);
    ring_remove(&self->rings[ring->all[1]], point);
    ring_remove(&self->rings[ring->all[ring->count - 1]], point);
    for (int k = ring->count - 2; k >= 2; k--) {
        OneRing *other = &self->rings[ring->all[k]];
        other->all[index_in(other, point)] = kept;
        ring_insert(into, position, ring->all[k]);
    }
    transfer_area(self, point, 1);
}

int collapse_undo(Collapse *collapse) {
    const int point = collapse->order[collapse->live++];
    const OneRing *ring = &collapse->rings[point];
    const int kept = ring->all[0];
    OneRing *from = &collapse->rings[kept], *after = &collapse->rings[ring->all[1]],
            *before = &collapse->rings[ring->all[ring->count - 1]];
    for (int k = 2; k < ring->count - 1; k++) {
        OneRing *other = &collapse->rings[ring->all[k]];
        other->all[index_in(other, kept)] = point;
        ring_remove(from, ring->all[k]);
    }
    ring_insert(from, index_in(from, ring->all[1]) + 1, point);
    ring_insert(after, index_in(after, kept), point);
    ring_insert(before, index_in(before, kept) + 1, point);
    transfer_area(collapse, point, -1);
    return point;
}

typedef struct {
    int point, partner;
    double distance;
} Candidate;

/* Finds the nearest neighbour that shares exactly two neighbours with `point` (the link condition);
 * any other collapse would pinch the surface. `marks` is all false on entry and on return. */
static Candidate candidate_for(const Collapse *self, int point, bool *marks) {
    const OneRing *ring = &self->rings[point];
    Candidate best = {point, point, INFINITY};
    for (int k = 0; k < ring->count; k++)
        marks[ring->all[k]] = true;
    for (int k = 0; k < ring->count; k++) {
        const OneRing *other = &self->rings[ring->all[k]];
        const double distance = vec_distance(self->points[point], self->points[ring->all[k]]);
        int shared = 0;
        for (int j = 0; distance < best.distance && j < other->count; j++)
            shared += marks[other->all[j]];
        best = shared == 2 ? (Candidate){point, ring->all[k], distance} : best;
    }
    for (int k = 0; k < ring->count; k++)
        marks[ring->all[k]] = false;
    return best;
}

static int compare_candidates(const void *first, const void *second) {
    const Candidate *a = first, *b = second;
    return a->distance != b->distance ? (a->distance > b->distance ? 1 : -1) : a->point - b->point;
}

/* Only the shorter half of the candidate edges may collapse, so that the points stay evenly
 * spread. */
bool collapse_round(Collapse *collapse) {
    const int before = collapse->live;
    Candidate *candidates = NEW(Candidate, before);
    bool *marks = NEW(bool, collapse->count), *touched = NEW(bool, collapse->count);
    for (int i = 0; i < before; i++)
        candidates[i] = candidate_for(collapse, collapse->order[i], marks);
    qsort(candidates, (size_t)before, sizeof *candidates, compare_candidates);
    for (int i = 0, stayed = 0; i < before; i++) {
        const int point = candidates[i].point;
        const bool may_collapse = 2 * i < before && !touched[point] && collapse->live > 4;
        const int partner = may_collapse ? candidate_for(collapse, point, marks).partner : point;
        if (partner == point) {
            collapse->order[stayed++] = point;
            continue;
        }
        collapse_edge(collapse, point, partner);
        collapse->order[--collapse->live] = point;
        for (int k = 0; k < collapse->rings[point].count; k++)
            touched[collapse->rings[point].all[k]] = true;
    }
    FREE_ALL(candidates, marks, touched);
    return collapse->live < before;
}
