#include "forces/lips.h"

#include "base/memory.h"

/* The cosine between the wall's normals at an edge's ends, above which the sites' own discs do. */
static const double FLAT = 0.95;
enum { ITERATIONS = 4 };

/* A place along an edge, with the gap and its rate of change there. */
typedef struct {
    double along, gap, slope;
    Vec normal;
} Probe;

/* Where the two tangents meet. A convex gap is not below that. */
static Probe between(Probe low, Probe high) {
    const double way = (high.gap - low.gap - high.slope * (high.along - low.along)) /
                       (low.slope - high.slope),
                 kept = fmin(fmax(way, 0), high.along - low.along);
    return (Probe){low.along + kept, low.gap + kept * low.slope};
}

/* The normal is the blend of the last two that is at right angles to the edge. */
static Probe lowest_between(const WallMap *map, Vec start, Vec edge, Probe low, Probe high) {
    for (int k = 0; k < ITERATIONS; k++) {
        const double along = between(low, high).along;
        const WallFoot foot = wall_map_find(map, vec_step(start, along, edge), NULL);
        if (foot.point < 0)
            break;
        const Probe probe = {along, foot.gap, vec_dot(edge, foot.normal), foot.normal};
        *(probe.slope < 0 ? &low : &high) = probe;
    }
    Probe lowest = between(low, high);
    lowest.normal = vec_unit(vec_step(vec_scale(high.slope, low.normal), -low.slope, high.normal));
    return lowest;
}

void lips_find(Lips *lips, const WallMap *map, const Cells *cells, const Member *member,
               const Touch *touches, double distance) {
    const Sheet *sheet = &member->sheet;
    for (int i = 0; i < member->cell->sites.data; i++) {
        if (!touch_is_with_immersed_wall(&touches[i]))
            continue;
        const Vec first = quad_vec(touches[i].away);
        EACH_NEIGHBOUR(sheet->rings, i, slot) {
            const int next = rings_neighbour(slot, i);
            const Vec second = quad_vec(touches[next].away);
            if (next < i || !touch_is_with_immersed_wall(&touches[next]) ||
                vec_dot(first, second) > FLAT)
                continue;
            const Vec edge = vec_sub(member->position[next], member->position[i]);
            const Probe low = {0, touch_gap(&touches[i]), vec_dot(edge, first), first},
                        high = {1, touch_gap(&touches[next]), vec_dot(edge, second), second};
            if (!(low.slope < 0 && high.slope > 0 && between(low, high).gap < distance))
                continue;
            const Probe lowest = lowest_between(map, member->position[i], edge, low, high);
            RESERVE(lips->all, lips->capacity, lips->count + 1);
            lips->all[lips->count++] =
                (Lip){member->index,
                      {i, next},
                      3 * cells_first_site(cells, member) + slot->edge[i % LANES],
                      lowest.along,
                      lowest.gap,
                      (touch_share(&touches[i]) * sheet->point[i][3] +
                       touch_share(&touches[next]) * sheet->point[next][3]) /
                          6,
                      lowest.normal};
        }
    }
}
