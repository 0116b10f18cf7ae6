/* Steps a simulation, checks it, and rolls it back from instability. All functions are collective.
 *
 * A run is checked at the end of each cycle, and can be accepted where a cycle ends at the end of a
 * step. Neither depends on when frames are recorded or the run ends, so those change no result. */
#pragma once

#include "control/rollback.h"
#include "control/stability.h"
#include "control/step_bounds.h"

typedef struct {
    Simulation *simulation;
    StepBounds bounds;
    double end;
    Stability stability;
    Rollback accepted;
    bool prepared;          /* simulation_prepare has run since the last refresh */
    bool checks_every_step; /* stability_check_motion runs after every substep */
    Diagnosis warning;      /* the first warning that the run continued past */
    bool warning_shown, tearing_shown, fold_shown;
    double accepted_at;
    double taken; /* the length of the last step, over all its substeps */
    double error; /* the last cycle's error, over the tolerance */
} Controller;

/* The caller must then call controller_accept on the starting state. */
Controller controller_new(Simulation *simulation, double end);
void controller_free(Controller *controller);

/* The length of the present substep; without substeps, that of the step. */
double controller_dt(const Controller *controller);

/* Takes one step towards `target`, shortened if full steps would not land on it. Unless the result
 * is HEALTHY, the step may be unfinished, and the caller must roll back. */
Diagnosis controller_step(Controller *controller, double target);

/* A step longer than bounds.first is not shortened for a frame. If the next one would pass `time`,
 * takes a trial step to `time`, calls `callback`, and undoes the step. Returns whether it did. */
bool controller_preview(Controller *controller, double time, void (*callback)(void *context),
                        void *context);

static inline bool controller_can_accept(const Controller *controller) {
    return controller->simulation->state.age == 0;
}

/* Checks a run that ends in the middle of a cycle. */
Diagnosis controller_check_end(Controller *controller);

/* Saves the present state as the one to roll back to. Cells may change ranks in this call. */
void controller_accept(Controller *controller);
void controller_roll_back(Controller *controller);

/* Rolls back, and shortens the step or adds substeps, if that may cure the fault. Returns whether
 * it did. */
bool controller_retry(Controller *controller, const Diagnosis *diagnosis);
