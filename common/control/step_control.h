/* How the automatic step gives way to trouble, and recovers. */
#pragma once

#include "scene/scene.h"

enum { MOST_CAUTION = 9 };

/* Each degree of caution shortens the step by a third or so. */
double pace_step(const Pace *pace, double longest);

/* The steps from one refresh to the next. They are fewer with more caution. */
int pace_cycle(const Pace *pace);

void pace_slow_down(Pace *pace, double time, double longest);

/* Keeps the present caution a while longer. */
void pace_hold(Pace *pace, double time);

/* Returns whether it is time for less caution, and if so takes it. */
bool pace_ease(Pace *pace, double time);
