/* The three Helmholtz solves and the projection, done directly on the Fourier modes. The pressure
 * never leaves Fourier space. */
#pragma once

#include "fluid/fourier.h"
#include "fluid/tridiagonal.h"

/* What the differences across x and z are, times h, for one vector of modes. */
typedef struct {
    Complex x, z; /* from faces to centres; from centres to faces it is minus the conjugate */
} Symbols;

/* For one vector of modes, what turns the change of q beside the walls, when they have the last
 * step's, into the change that they would have if they had its own: for the sum of the two walls'
 * values, and for their difference. It is zero for a mode that is left to lag. */
typedef struct {
    double dt; /* that it is for */
    Lanes even, odd;
} WallInfluence;

typedef struct {
    const Fourier *fourier;
    const Domain *domain;
    int strips; /* vectors of modes */
    Symbols *symbols;
    Complex *pressure; /* [strip][row]: p for each y, then q beside each wall */
    Complex *columns;  /* work space for one strip */
    Lanes *work;
    /* Modes below this wave number have this step's q on the walls, not the last one's. They then
     * solve the coupled equations. Otherwise a long wave rings for tens of steps, if the step is
     * long enough for viscosity to cross the box. */
    double exact_below;
    WallInfluence *influence; /* for each strip */
} Direct;

Direct direct_new(const Fourier *fourier, const Domain *domain);
void direct_free(Direct *direct);

/* Takes the transform of u + dt (f / rho - advection), and leaves the modes of the new velocity.
 * The source is the transform of that in source.h, or null. The walls have their speeds only if
 * they are sliding, and the pressure is laid out as the solver's own. */
void direct_solve(const Direct *direct, double dt, bool sliding, const Fourier *source,
                  Complex *pressure);

static inline size_t direct_pressure_bytes(const Direct *direct) {
    return (size_t)direct->strips * (size_t)(direct->domain->n[1] + 2) * sizeof(Complex);
}

/* One row of the pressure, as this rank's modes: [kx][kz][real, imaginary]. */
void direct_get_pressure(const Direct *direct, int row, double *modes);
void direct_set_pressure(const Direct *direct, int row, const double *modes);
