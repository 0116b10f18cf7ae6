/* Divides the automatic step into equal substeps after an instability, and undoes that later.
 *
 * Frames and the end of a run fall at the ends of steps, so they never change the substeps. */
#pragma once

#include "scene/table.h"

enum { MOST_SUBSTEP_LEVEL = 8, LONGEST_CYCLE = 8 };

/* The number of substeps in a step, and the number from one refresh to the next. */
int substeps_count(const State *state);
int substeps_in_cycle(const State *state);

/* Fits the level and age of a state from another run or an older format to these rules. */
void substeps_adopt(State *state, bool automatic);

/* Raises the level for an instability found at time `noticed`, and records the rollback. A
 * `transient` one, such as each cell causes at a fork, does not keep the level longer by
 * recurring. */
void substeps_refine(State *state, double noticed, double step, bool transient);

/* Lowers the level by one if its duration has passed. Returns whether it did. */
bool substeps_coarsen(State *state, double step);
