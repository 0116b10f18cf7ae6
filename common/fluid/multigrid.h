/* A symmetric multigrid cycle for the pressure's Poisson equation, smoothed by Chebyshev iteration.
 *
 * Each rank merges its own cells in pairs, and leaves one single if the count is odd. So any grid
 * and any division of it can be coarsened, with no messages but the halos. */
#pragma once

#include "fluid/stencil.h"

enum { MOST_LEVELS = 14 };

typedef struct {
    int count;
    Stencil levels[MOST_LEVELS]; /* the finest first */
    real *right[MOST_LEVELS], *solution[MOST_LEVELS];
} Multigrid;

Multigrid multigrid_new(const Grid *grid);
void multigrid_free(Multigrid *multigrid);

/* Sets x to about the solution. */
void multigrid_cycle(Multigrid *multigrid, const real *b, real *x);
