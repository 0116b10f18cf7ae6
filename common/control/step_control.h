/* How the automatic step gives way to trouble, and recovers. */
#pragma once

#include "scene/table.h"

enum { MOST_CAUTION = 9 };

/* Each degree of caution shortens the step by a third or so. */
double pace_step(const State *state, double longest);

/* The steps from one refresh to the next. They are fewer with more caution. */
int pace_cycle(const State *state);

void pace_slow_down(State *state, double time, double longest);

/* Keeps the present caution a while longer. */
void pace_hold(State *state, double time);

/* Returns whether it is time for less caution, and if so takes it. */
bool pace_ease(State *state, double time);
