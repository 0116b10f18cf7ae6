/* How the automatic step is cut in trouble, and recovers.
 *
 * A cut divides the whole step into equal parts. Frames and the end of a run fall on whole steps,
 * so they never change the steps of a run that is cut. */
#pragma once

#include "scene/table.h"

enum { MOST_CUTS = 8, LONGEST_CYCLE = 8 };

/* The steps that make one whole step, and those from one refresh to the next. */
int step_control_parts(const State *state);
int step_control_cycle(const State *state);

/* Makes a state from another run or an older format fit these rules. */
void step_control_adopt(State *state, bool automatic);

/* Cuts the step for trouble that was noticed at that time, and lists the rollback. Passing trouble,
 * as each cell makes at a fork, is held no longer for having come before. */
void step_control_cut(State *state, double noticed, double whole_step, bool passing);

/* Keeps the present cuts a while longer. */
void step_control_hold(State *state, double time);

/* Undoes a cut if its time has come, and returns whether it did. */
bool step_control_ease(State *state, double whole_step);
