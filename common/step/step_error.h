/* Estimates the root-mean-square error in a flexible cell's site positions over a cycle. The error
 * of a first-order step is dt / 2 times the change of the sites' velocities. The mean change is
 * left out, since its sum stays within one step's travel. The estimate grows as the square of the
 * step. */
#pragma once

#include "membrane/cells.h"

/* Adds one step's error to each local cell's sum. `before` has the velocities at the step's
 * start. */
void step_error_add(const Cells *cells, const Vec *before, double dt, double *sums);

/* Returns the largest sum of any cell. Collective over all ranks. */
double step_error_largest(const State *state);
