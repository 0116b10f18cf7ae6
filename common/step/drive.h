/* What drives the fluid in a step: the speeds of the box's walls, and the pressure gradient G.
 *
 * To hold a flow rate, G is chosen to reach the target rate Q* in one step. With the terms of
 * scene/driving.h, and theta 1 for Euler or 1/2 for two stages,
 *     G = inertia (Q* - Q) / dt + resistance (theta Q* + (1 - theta) Q - Q_w) + d.
 * Two trial steps at the start measure how far the inertia and resistance exceed plasma's. The
 * feedback term d corrects the steps' errors in Q, and extrapolates its own trend. All functions
 * are collective. */
#pragma once

#include "coupling/method.h"
#include "fluid/fluid.h"
#include "scene/driving.h"

typedef struct {
    const Domain *given;
    Fluid *fluid;
    Scheme scheme;
    Impedance impedance;
    double carried; /* Q_w, at the walls' given speeds */
    double trial;   /* the gradient of a trial step, used in place of G; else NaN */
} Drive;

Drive drive_new(const Problem *problem, Fluid *fluid, Scheme scheme);

/* If the walls oscillate, sets their speeds at `time` and refills the velocity's halos. */
void drive_walls_at(const Drive *drive, double time);

/* Sets the walls' speeds and the gradient for the step that starts from `state`. */
void drive_step(const Drive *drive, State *state, double dt);

typedef struct {
    double gradient[2], flow[2];
} DriveTrials;

static inline bool drive_needs_trials(const Drive *drive, const State *state) {
    return drive->given->holds_flow && isnan(state->impedance_ratio);
}

/* drive_plan_trials returns the gradients to try from `state`. The caller fills in the resulting
 * flow rates, restores the state, and calls drive_calibrate. */
DriveTrials drive_plan_trials(const Drive *drive, const State *state, double dt);
void drive_calibrate(const Drive *drive, State *state, double dt, const DriveTrials *trials);

/* The gradient at the state's time. */
double drive_gradient(const Drive *drive, const State *state);
void drive_describe(const Drive *drive, const State *state, Frame *frame);
