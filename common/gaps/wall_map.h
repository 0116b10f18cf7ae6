/* The point of the immersed wall that is nearest to a place close to it, in constant time. The
 * nearest to each node of the grid is kept once it has been asked for, and the answer is the best
 * of those at the corners around the place. So it depends on the place alone. */
#pragma once

#include <stddef.h>

#include "gaps/boundaries.h"

typedef struct {
    Boundaries boundaries;
    double reach, top; /* above the second, nothing is within the first */
    int n[3];          /* of tiles */
    int **tiles;       /* null until it is asked for */
} WallMap;

WallMap wall_map_new(const Problem *problem, double reach);
void wall_map_free(WallMap *map);

typedef struct {
    int point; /* of the wall; -1 if none is within reach */
    double gap;
    Vec normal;
} ClosestWallPoint;

/* A place beyond an opening has the foot of one just within. In a hollow corner, `second` is the
 * foot on the other face; it may be null. */
ClosestWallPoint wall_map_find(const WallMap *map, Vec place, ClosestWallPoint *second);

/* The same for the box's own walls, which have no points. The gap is infinite without them. */
static inline ClosestWallPoint wall_map_side(const WallMap *map, Vec place) {
    const Domain *domain = map->boundaries.domain;
    const double height = domain->n[1] * domain->spacing;
    return domain->periodic || domain->is_open ? (ClosestWallPoint){-1, INFINITY}
           : place.y < height / 2              ? (ClosestWallPoint){-1, place.y, vec(0, 1, 0)}
                                  : (ClosestWallPoint){-1, height - place.y, vec(0, -1, 0)};
}

/* The nearer of the two. */
static inline ClosestWallPoint wall_map_nearest(const WallMap *map, Vec place) {
    const ClosestWallPoint immersed = wall_map_find(map, place, NULL),
                           side = wall_map_side(map, place);
    return side.gap < immersed.gap ? side : immersed;
}
