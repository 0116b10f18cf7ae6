/* Steps a simulation, checks it, and takes it back from trouble. All ranks call these together.
 *
 * A run is checked at the end of each cycle, and can be accepted where a cycle ends on a whole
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
    bool prepared;          /* for the steps after the last refresh */
    bool checks_every_step; /* the motion is checked at every step */
    Diagnosis warning;      /* the first that the run went on with */
    bool warning_shown, tearing_shown, fold_shown;
    double accepted_at;
    double taken; /* the length of the last whole step */
    double error; /* that of the last cycle, in tolerances */
} Controller;

/* The caller then accepts the state that the run starts from. */
Controller controller_new(Simulation *simulation, double end);
void controller_free(Controller *controller);

/* The present step, which is a whole one or a part of it. */
double controller_dt(const Controller *controller);

/* One whole step towards a time, or less if whole ones do not land on it. Unless the result is
 * HEALTHY, the step may be unfinished, and the run must go back. */
Diagnosis controller_step(Controller *controller, double target);

/* A long step is not shortened for a frame. If the next one would pass this time, a step to it is
 * taken on the side, looked at, and undone. Returns whether it was. */
bool controller_preview(Controller *controller, double time, void (*look)(void *context),
                        void *context);

static inline bool controller_can_accept(const Controller *controller) {
    return controller->simulation->state.age == 0;
}

/* The check for a run that ends where it could not otherwise be accepted. */
Diagnosis controller_check_end(Controller *controller);

/* Makes the present the state to go back to. Cells may then change their ranks. */
void controller_accept(Controller *controller);
void controller_roll_back(Controller *controller);

/* Goes back and shortens or cuts the step, if that may cure what was found. Returns whether it did.
 */
bool controller_retry(Controller *controller, const Diagnosis *diagnosis);
