/* The three Helmholtz solves and the projection, done directly on the Fourier modes. The pressure
 * never leaves Fourier space. */
#pragma once

#include "fluid/fourier.h"
#include "fluid/tridiagonal.h"

/* What the differences across x and z are, times h, for one vector of modes. */
typedef struct {
    Complex x, z; /* from faces to centres; from centres to faces it is minus the conjugate */
} Symbols;

typedef struct {
    const Fourier *fourier;
    const Domain *domain;
    int strips; /* vectors of modes */
    Symbols *symbols;
    Complex *pressure; /* [strip][row]: p for each y, then q beside each wall */
    Complex *columns;  /* work space for one strip */
    Lanes *work;
} Direct;

Direct direct_new(const Fourier *fourier, const Domain *domain);
void direct_free(Direct *direct);

/* Takes the transform of u + dt (f / rho - advection), and leaves the modes of the new velocity. */
void direct_solve(const Direct *direct, double dt);

static inline size_t direct_pressure_bytes(const Direct *direct) {
    return (size_t)direct->strips * (size_t)(direct->domain->n[1] + 2) * sizeof(Complex);
}

/* One row of the pressure, as this rank's modes: [kx][kz][real, imaginary]. */
void direct_get_pressure(const Direct *direct, int row, double *modes);
void direct_set_pressure(const Direct *direct, int row, const double *modes);
