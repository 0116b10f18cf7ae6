/* The point of the immersed wall that is nearest to a place close to it, in constant time. The
 * nearest to each node of the grid is kept once it has been asked for, and the answer is the best
 * of those at the corners around the place. So it depends on the place alone. */
#pragma once

#include "gaps/boundaries.h"

typedef struct {
    Boundaries boundaries;
    double reach;
    int n[3];    /* of tiles */
    int **tiles; /* null until it is asked for */
} WallMap;

WallMap wall_map_new(const Problem *problem, double reach);
void wall_map_free(WallMap *map);

typedef struct {
    int point; /* of the wall; -1 if none is within reach */
    double gap;
} WallFoot;

WallFoot wall_map_find(const WallMap *map, Vec place);
