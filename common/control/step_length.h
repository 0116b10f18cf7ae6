/* The length of the automatic step. It is the longest step, halved until the error that a cycle
 * makes in any cell's shape is within the tolerance.
 *
 * Each length divides the longer ones, so resumed runs and runs with other frame times come back to
 * the same step times. */
#pragma once

#include "control/step_bounds.h"
#include "scene/table.h"

/* Fits the step of a state from another run, or from rest, to these bounds. */
void step_length_adopt(State *state, const StepBounds *bounds);

/* Whether a cycle must be repeated. `error` is in multiples of the tolerance. */
bool step_length_rejects(double error);
bool step_length_can_fall(const State *state, const StepBounds *bounds);

/* Call after a cycle that was unstable or had too large an error. Its steps had length `taken`. */
void step_length_shorten(State *state, const StepBounds *bounds, double error, double taken);

/* Call after an accepted cycle. While there are substeps, the step grows to at most
 * bounds->first. */
void step_length_adapt(State *state, const StepBounds *bounds, double error, double taken);
