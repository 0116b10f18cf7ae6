/* The symmetric seven-point operators of the iterative solvers, in finite-volume form:
 *     (A x)_i = shift volume_i x_i + sum over faces of area link (x_i - x_neighbour)
 * Lengths are in spacings of the finest grid. */
#pragma once

#include "fluid/halo.h"

typedef struct {
    Grid grid;
    int first_row; /* 1 where row 0 lies on the wall, and stays zero */
    double shift;
    real *width[3]; /* of each local grid cell along each axis */
    real *link[3];  /* 1 / distance across each cell's lower face, then the last one's upper */
    Halo halo;
    real *residual, *direction, *image; /* work space */
} Stencil;

/* The new stencil has unit widths and links. */
Stencil stencil_new(const Grid *grid);
void stencil_free(Stencil *stencil);

/* result = A x. It fills the halo of x first. Beyond a wall, x must be zero. */
void stencil_apply(Stencil *stencil, real *x, real *result);

/* The dot product over the whole grid. Collective over all ranks. */
double stencil_dot(const Stencil *stencil, const real *a, const real *b);

/* y = s y + t x, on the local points. */
void stencil_combine(const Stencil *stencil, real *y, double s, double t, const real *x);

/* Chebyshev iteration on the diagonally scaled operator, whose eigenvalues are at most 2, tuned to
 * those from `lowest` up. It starts from x, or from zero with `from_zero`. */
void stencil_chebyshev(Stencil *stencil, const real *b, real *x, bool from_zero, double lowest,
                       int degree);
