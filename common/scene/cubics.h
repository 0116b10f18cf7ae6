/* Cubic Lagrange interpolation on the staggered grid. */
#pragma once

#include "scene/domain.h"

enum { CELL_CENTRED = -1 };

/* The stencil along one axis, shifted so as not to cross the box's walls. `weight` gives the value,
 * and `slope` the derivative per grid spacing. */
typedef struct {
    int index[4];
    double weight[4], slope[4];
} Cubic;

/* Finds the stencil along each axis, at a point in µm. `component` is that of the velocity, or
 * CELL_CENTRED. */
void cubics_at(const Domain *domain, int component, Vec point, Cubic along[3]);
