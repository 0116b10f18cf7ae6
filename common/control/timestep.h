/* The automatic time step. */
#pragma once

#include "job/job.h"
#include "scene/scene.h"

static inline bool timestep_is_tuned_euler(const Method *method) {
    return !method->reference && method->scheme == SCHEME_EULER;
}

/* About the largest speed that the walls and the forces can bring about. */
double timestep_flow_speed(const Scene *scene);

/* The longest step that the materials and the flow allow. It depends on no state, so a run in
 * several parts takes the steps of an unbroken one. */
double timestep_longest(const Scene *scene, const Method *method);

/* How far back in time the tuned path takes the membranes' shapes, to be stable at this step.
 *
 * A wave whose displacement a step undoes g times obeys x' = x - g x, which needs g < 2. With the
 * shape from a quarter of a step before, x' = x - g (3 x + x_before) / 4, which allows g < 4. */
double timestep_lag(const Scene *scene, const Method *method, double dt);

/* The next shorter of the round steps. Those up to 50 µs divide it, and those up to 5 µs divide 10
 * µs. */
double timestep_round_down(double dt);
