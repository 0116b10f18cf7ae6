/* The explicit part of the momentum equation. */
#pragma once

#include "fluid/grid.h"

typedef struct {
    VectorField start;   /* u at the start of the step */
    VectorField carrier; /* the velocity that is advected, with its halos filled */
    VectorField force;
    double dt, density;
    double drive;       /* a force per unit volume along x */
    const real *driven; /* the fraction of `drive` at each centre; null for 1 everywhere */
} Explicit;

/* Sets `plane` to one component of start + dt (force / rho - div(carrier carrier)), for one y. The
 * plane has the grid's stride between its rows, and room for a whole plane of the grid. */
void advection_plane(const Grid *grid, const Explicit *terms, int component, int y, real *plane);
