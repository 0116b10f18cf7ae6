/* How the automatic step is cut in trouble, and recovers.
 *
 * A cut divides the whole step into equal parts. Frames and the end of a run fall on whole steps,
 * so they never change the steps of a run that is cut. */
#pragma once

#include "scene/table.h"

enum { MOST_SUBSTEP_LEVEL = 8, LONGEST_CYCLE = 8 };

/* The steps that make one whole step, and those from one refresh to the next. */
int substeps_count(const State *state);
int substeps_in_cycle(const State *state);

/* Makes a state from another run or an older format fit these rules. */
void substeps_adopt(State *state, bool automatic);

/* Cuts the step for trouble that was noticed at that time, and lists the rollback. Passing trouble,
 * as each cell makes at a fork, is held no longer for having come before. */
void substeps_refine(State *state, double noticed, double step, bool passing);

/* Keeps the present cuts a while longer. */
void keep_level(State *state, double time);

/* Undoes a cut if its time has come, and returns whether it did. */
bool substeps_coarsen(State *state, double step);
