/* How long the automatic whole step is. It is the longest one, halved until the error that a cycle
 * makes in any cell's shape is within the tolerance.
 *
 * Each length divides the longer ones, so runs in parts and runs with other frames meet again. */
#pragma once

#include "control/step_bounds.h"
#include "scene/table.h"

/* Makes a state from another run, or from rest, fit these bounds. */
void step_length_adopt(State *state, const StepBounds *bounds);

/* Whether a cycle must be taken again, for an error of so many tolerances. */
bool step_length_rejects(double error);
bool step_length_can_fall(const State *state, const StepBounds *bounds);

/* After a cycle with too large an error, or in trouble. Its whole steps were of length `taken`. */
void step_length_shorten(State *state, const StepBounds *bounds, double error, double taken);

/* After a cycle that stands. While the step is cut, it grows no further than the first one. */
void step_length_adapt(State *state, const StepBounds *bounds, double error, double taken);
