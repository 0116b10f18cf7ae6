#include "forces/edge_contacts.h"

#include "base/memory.h"

/* The cosine between the wall's normals at an edge's ends above which the sites' contacts
 * suffice. */
static const double FLAT = 0.95;
enum { ITERATIONS = 4 }; /* of the search for an edge's lowest point */

/* A point along an edge, with the gap and its derivative along the edge. */
typedef struct {
    double along, gap, derivative;
    Vec normal;
} Probe;

/* The intersection of the gap's tangents at two probes, which bounds a convex gap from below. */
static Probe intersect_tangents(Probe low, Probe high) {
    const double offset = (high.gap - low.gap - high.derivative * (high.along - low.along)) /
                          (low.derivative - high.derivative),
                 clamped = fmin(fmax(offset, 0), high.along - low.along);
    return (Probe){low.along + clamped, low.gap + clamped * low.derivative};
}

/* Narrows the bracket around the least gap. The result's normal is the combination of the last two
 * probes' normals that is perpendicular to the edge. */
static Probe lowest_between(const WallMap *map, Vec start, Vec edge, Probe low, Probe high) {
    for (int k = 0; k < ITERATIONS; k++) {
        const double along = intersect_tangents(low, high).along;
        const ClosestWallPoint closest = wall_map_find(map, vec_step(start, along, edge), NULL);
        if (closest.point < 0)
            break;
        const Probe probe = {along, closest.gap, vec_dot(edge, closest.normal), closest.normal};
        *(probe.derivative < 0 ? &low : &high) = probe;
    }
    Probe lowest = intersect_tangents(low, high);
    lowest.normal =
        vec_unit(vec_step(vec_scale(high.derivative, low.normal), -low.derivative, high.normal));
    return lowest;
}

/* The contact at an edge's closest point to the wall, given a proximity of each end. Its gap is
 * infinite unless the wall is convex between the ends and may be within `distance`. A convex
 * membrane bulges towards the wall, as in membrane/surface.h. */
static EdgeContact edge_contact_between(const WallMap *map, const LocalCell *local,
                                        const int site[2], const Proximity *const proximity[2],
                                        double distance) {
    const EdgeContact none = {.gap = INFINITY};
    const Vec first = quad_vec(proximity[0]->away), second = quad_vec(proximity[1]->away);
    if (!proximity_is_with_immersed_wall(proximity[1]) || vec_dot(first, second) > FLAT)
        return none;
    const Vec start = local->position[site[0]], edge = vec_sub(local->position[site[1]], start);
    const Probe low = {0, proximity_gap(proximity[0]), vec_dot(edge, first), first},
                high = {1, proximity_gap(proximity[1]), vec_dot(edge, second), second};
    if (!(low.derivative < 0 && high.derivative > 0 &&
          intersect_tangents(low, high).gap < distance))
        return none;
    const Probe lowest = lowest_between(map, start, edge, low, high);
    const Quad *point = local->mesh.point, *normal = local->mesh.normal;
    const double bulge = -vec_dot(quad_vec(normal[site[0]] - normal[site[1]]), edge) / 2 *
                         lowest.along * (1 - lowest.along);
    return (EdgeContact){local->index,
                         {site[0], site[1]},
                         .along = lowest.along,
                         lowest.gap - fmax(0, bulge),
                         (proximity_fraction(proximity[0]) * point[site[0]][3] +
                          proximity_fraction(proximity[1]) * point[site[1]][3]) /
                             6,
                         lowest.normal};
}

void edge_contacts_find(EdgeContacts *edges, const WallMap *map, const Cells *cells,
                        const LocalCell *local, Proximities proximities, double distance) {
    for (int i = 0; i < local->cell->sites.data; i++) {
        const bool is_near_wall[PROXIMITIES] = {
            proximity_is_with_immersed_wall(&proximities.of[NEAREST][i]),
            proximity_is_with_immersed_wall(&proximities.of[SECOND][i])};
        if (!is_near_wall[NEAREST] && !is_near_wall[SECOND])
            continue;
        EACH_NEIGHBOUR(local->mesh.rings, i, slot) {
            const int next = rings_neighbour(slot, i);
            EdgeContact lowest = {.gap = INFINITY};
            for (int k = 0; k < PROXIMITIES * PROXIMITIES && next > i && lowest.gap == INFINITY;
                 k++)
                if (is_near_wall[k / PROXIMITIES])
                    lowest = edge_contact_between(
                        map, local, (int[]){i, next},
                        (const Proximity *[]){&proximities.of[k / PROXIMITIES][i],
                                              &proximities.of[k % PROXIMITIES][next]},
                        distance);
            if (lowest.gap == INFINITY)
                continue;
            lowest.edge = 3 * cells_first_site(cells, local) + slot->edge[i % LANES];
            RESERVE(edges->all, edges->capacity, edges->count + 1);
            edges->all[edges->count++] = lowest;
        }
    }
}
