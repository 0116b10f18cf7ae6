/* The longest stable step. */
#pragma once

#include "coupling/method.h"
#include "scene/problem.h"

/* About the largest speed that the walls and the forces can bring about. */
double timestep_flow_speed(const Problem *problem);

/* The longest round step that the materials and the flow allow. It depends on no state, so a run in
 * several parts takes the steps of an unbroken one. */
double timestep_longest(const Problem *problem, const Method *method);

/* The next shorter of the round steps. Those up to 50 µs divide it, and those up to 5 µs divide 10
 * µs. */
double timestep_round_down(double dt);
