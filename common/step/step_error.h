/* An estimate of how far the steps of a cycle have put a flexible cell's sites out of place, as a
 * root mean square. A step of first order is out by k / 2 times the change of their velocities; the
 * part that they all share is left out, since its sum stays within one step's travel. It grows as
 * the square of the step. */
#pragma once

#include "membrane/cells.h"

/* Adds one step to each own cell's sum. `before` has the velocities that it started with. */
void step_error_add(const Cells *cells, const Vec *before, double dt, double *sums);

/* The largest sum of any cell, on all ranks together. */
double step_error_largest(const State *state);
