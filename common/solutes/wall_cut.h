/* How the walls cut the grid. Distances are in grid spacings, and areas in their squares.
 *
 * A grid cell at the distance d from a wall has the share 1/2 + d in the blood, within 0 and 1. A
 * face has 1/2 + d / sqrt(1 - n^2), for the wall's normal n across it. Both have the mean and the
 * variance of the true cut, at any tilt. */
#pragma once

#include "scene/problem.h"
#include "solutes/blocks.h"

typedef struct {
    real *distance;       /* to the immersed wall, positive in the blood; valid in the first halo */
    VectorField aperture; /* the blood's share of each lower face; 0 on the box's walls */
    real *area;           /* of the immersed wall, less the openings' end walls */
    real *is_end;         /* 1 where the nearest wall is an opening's end wall */
    real *side_area;      /* of the box's walls, where the blood meets them */
} WallCut;

WallCut wall_cut_new(const Problem *problem, const Grid *grid);
void wall_cut_free(const Grid *grid, WallCut *cut);

/* Whether nothing crosses the lower face along `axis` of the grid cell with this local index. An
 * open vessel's box has no periodic images. */
bool wall_cut_is_shut(const Domain *domain, const Grid *grid, int axis, int index);

/* The least width of a cut through a face, as for a wall that lies along it. */
#define THINNEST_CUT 0.1
