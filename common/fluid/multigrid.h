/* A symmetric multigrid cycle for the pressure's Poisson equation, smoothed by Chebyshev iteration.
 *
 * Each rank merges its grid cells in pairs, and leaves one single if the count is odd. So any grid
 * and any partition of it can be coarsened, with no messages but the halos. */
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

/* Sets x to an approximate solution of A x = b, by one cycle from zero. */
void multigrid_cycle(Multigrid *multigrid, const real *b, real *x);
