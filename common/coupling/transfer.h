/* Spreading forces to the grid and interpolating velocities from it, on one rank. */
#pragma once

#include "base/triple.h"
#include "coupling/kernel.h"
#include "fluid/grid.h"
#include "rbf/interpolant.h"

/* A block of points, each with a vector. `place` is in grid spacings from the box's corner. */
typedef struct {
    real place[3][BLOCK], value[3][BLOCK];
} Markers;

/* Every point must lie in this rank's column. `force` may have only its x or only its y
 * component. */
void transfer_spread(const Grid *grid, Kernel kernel, const Markers *blocks, int count,
                     VectorField force);
void transfer_interpolate(const Grid *grid, Kernel kernel, Markers *blocks, int count,
                          VectorField velocity);
