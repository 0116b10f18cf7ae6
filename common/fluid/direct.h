/* The three Helmholtz solves and the projection, done directly on the Fourier modes. The pressure
 * never leaves Fourier space. */
#pragma once

#include "fluid/fourier.h"
#include "fluid/tridiagonal.h"

/* The Fourier symbols of h times the differences in x and z, for one vector of modes. */
typedef struct {
    Complex x, z; /* from faces to centres; from centres to faces it is minus the conjugate */
} Symbols;

/* For one vector of modes: with the last step's q on the walls, a step changes the q beside them by
 * some amount. These factors turn that into the change with this step's q: `even` for the sum of
 * the two walls' values, and `odd` for their difference. Both are zero for a mode that lags. */
typedef struct {
    double dt; /* the step that the factors were found for */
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

/* Replaces the transform of u + dt (f / rho - advection), in direct->fourier, by that of the new
 * velocity. `source` is the transform of a Source, or null. The walls and the images are at rest
 * unless `sliding`. `pressure` is laid out as Direct.pressure, and is updated. */
void direct_solve(const Direct *direct, double dt, bool sliding, const Fourier *source,
                  Complex *pressure);

static inline size_t direct_pressure_bytes(const Direct *direct) {
    return (size_t)direct->strips * (size_t)(direct->domain->n[1] + 2) * sizeof(Complex);
}

/* One row of the pressure, as this rank's modes: [kx][kz][real, imaginary]. */
void direct_get_pressure(const Direct *direct, int row, double *modes);
void direct_set_pressure(const Direct *direct, int row, const double *modes);
