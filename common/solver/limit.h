/* The automatic time step. */
#pragma once

#include "scene/scene.h"
#include "solver/job.h"

/* About the largest speed that the walls and the forces can bring about. */
double limit_flow_speed(const Scene *scene);

/* The longest step that the materials and the flow allow. It depends on no state, so a run in
 * several parts takes the steps of an unbroken one. */
double limit_step(const Scene *scene, const Method *method);

/* The next shorter of the round steps, which all divide 100 µs, and below that 10 µs. */
double limit_round_down(double dt);
