/* The paper's solvers: conjugate gradients, preconditioned by Chebyshev iteration for the three
 * Helmholtz equations and by multigrid for the Poisson equation. */
#pragma once

#include "fluid/multigrid.h"

typedef struct {
    double solves, iterations;
} Tally;

typedef struct {
    const Grid *grid;
    const Domain *domain;
    double tolerance;
    real *state;       /* the memory of p and then q */
    real *p, *q;       /* with their halos filled */
    VectorField right; /* the caller puts u + dt (f / rho - advection) here */
    VectorField work;
    real *unknown, *image;
    Stencil along_walls, across_walls;
    Multigrid multigrid;
    Halo halo;
    Tally helmholtz, poisson;
} Pcg;

/* The tolerance is on the residual's norm, over that of the right side. */
Pcg *pcg_new(const Grid *grid, const Domain *domain, double tolerance);
void pcg_free(Pcg *pcg);

void pcg_fill_halos(Pcg *pcg);

/* Starts from `guess`, and leaves the new velocity, without halos, in `result`. `source` is the
 * field of a Source, or null. The walls are at rest unless `sliding`. `state` is laid out as
 * Pcg.state, and is updated. */
void pcg_solve(Pcg *pcg, double dt, bool sliding, const real *source, VectorField guess,
               VectorField result, real *state);
