/* Halos in the periodic directions, between ranks, or within a rank that spans the box. */
#pragma once

#include "fluid/grid.h"

typedef struct {
    real *buffer;
    int64_t capacity;
} Halo;

/* Copies the owners' values into the halos, `width` deep. */
void halo_fill(Halo *halo, const Grid *grid, real *const *fields, int count, int width);

/* The adjoint: adds the halos to their owners' values. */
void halo_fold(Halo *halo, const Grid *grid, real *const *fields, int count);
