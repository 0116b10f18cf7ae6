/* Fourier transforms in x and z of several fields at once, across the ranks.
 *
 * Planes go in and come out one at a time, so that the caller can work on each while it is in the
 * cache. In between, each rank holds some of the modes for every y. A transform there and back
 * multiplies by 2 nx nz: the forward one gives twice the plain sums. */
#pragma once

#include <fftw3.h>

#include "fluid/transpose.h"

#define FFTW(name) BY_PRECISION(fftwf_##name, fftw_##name)

typedef struct {
    const Grid *grid;
    int fields;
    Span planes;   /* the planes of y that this rank transforms */
    Span kx, kz;   /* the modes that it holds */
    real *modes;   /* [field][y][kx][kz][real, imaginary] */
    ptrdiff_t row; /* the stride of `modes` in y */
    Transpose to_lines, to_z, to_y;
    FFTW(plan) along_x[2], along_z[2]; /* forward and backward */
    real *work[3];
} Fourier;

/* The caller must then set `modes` to an array of fourier_size reals, which is only in use between
 * the forward and the backward transform. */
Fourier fourier_new(const Grid *grid, int fields);
void fourier_free(Fourier *fourier);

static inline ptrdiff_t fourier_size(const Fourier *fourier) {
    return fourier->fields * fourier->row * fourier->grid->n[1];
}

static inline real *fourier_modes(const Fourier *fourier, ptrdiff_t field, ptrdiff_t y) {
    return fourier->modes + (field * fourier->grid->n[1] + y) * fourier->row;
}

/* A plane is this rank's part of one y, with the grid's stride between its rows. */
void fourier_put(Fourier *fourier, int field, int y, const real *plane);
void fourier_forward(Fourier *fourier);

void fourier_backward(Fourier *fourier);
void fourier_get(const Fourier *fourier, int field, int y, real *plane);
