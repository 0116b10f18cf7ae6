/* Finds the nearest point of the immersed wall to a position close to it, in constant time. The
 * nearest wall point to each grid node is cached on first use, and the result is the best of those
 * at the eight nodes around the position. So it depends on the position alone. */
#pragma once

#include <stddef.h>

#include "gaps/boundaries.h"

typedef struct {
    Boundaries boundaries;
    double reach, top; /* above the height `top`, no wall is within `reach` */
    int n[3];          /* the number of tiles along each axis */
    int **tiles;       /* each is null until first used */
} WallMap;

WallMap wall_map_new(const Problem *problem, double reach);
void wall_map_free(WallMap *map);

typedef struct {
    int point; /* of the wall; -1 if none is within reach */
    double gap;
    Vec normal;
} ClosestWallPoint;

/* A position beyond an opening is first projected back onto it. In a concave corner, `second` gets
 * the closest point on the other face; it may be null. */
ClosestWallPoint wall_map_find(const WallMap *map, Vec place, ClosestWallPoint *second);

/* The closest point on the walls of the box, whose `point` is -1. Without them the gap is
 * infinite. */
static inline ClosestWallPoint wall_map_box_wall(const WallMap *map, Vec place) {
    const Domain *domain = map->boundaries.domain;
    const double height = domain->n[1] * domain->spacing;
    return domain->periodic || domain->is_open ? (ClosestWallPoint){-1, INFINITY}
           : place.y < height / 2              ? (ClosestWallPoint){-1, place.y, vec(0, 1, 0)}
                                  : (ClosestWallPoint){-1, height - place.y, vec(0, -1, 0)};
}

/* The nearer of the results of wall_map_find and wall_map_box_wall. */
static inline ClosestWallPoint wall_map_nearest(const WallMap *map, Vec place) {
    const ClosestWallPoint immersed = wall_map_find(map, place, NULL),
                           side = wall_map_box_wall(map, place);
    return side.gap < immersed.gap ? side : immersed;
}
