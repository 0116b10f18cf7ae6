/* What drives the fluid in a step: the speeds of the box's walls, and the pressure gradient G.
 *
 * To hold a flow rate, G is what should reach the wanted rate Q* in one step. With driving.h's
 * terms, and theta 1 for Euler or 1/2 for two stages,
 *     G = inertia (Q* - Q) / dt + resistance (theta Q* + (1 - theta) Q - Q_w) + d.
 * Two trial steps at the start measure how much larger than plasma's those two are. Then d makes up
 * for whatever the steps miss their aim by, and follows its own trend. All ranks call these
 * together. */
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
    double trial;   /* a gradient to take in place of that above; NaN for none */
} Drive;

Drive drive_new(const Problem *problem, Fluid *fluid, Scheme scheme);

/* Gives walls that oscillate their speeds at a time, and the velocity its halos. */
void drive_walls_at(const Drive *drive, double time);

/* For the step that starts from the state. */
void drive_step(const Drive *drive, State *state, double dt);

typedef struct {
    double gradient[2], flow[2];
} DriveTrials;

static inline bool drive_needs_trials(const Drive *drive, const State *state) {
    return drive->given->holds_flow && isnan(state->impedance_ratio);
}

/* The first gives the gradients to try from the state. The second takes the flows that they led to,
 * and that state again. */
DriveTrials drive_plan_trials(const Drive *drive, const State *state, double dt);
void drive_calibrate(const Drive *drive, State *state, double dt, const DriveTrials *trials);

/* At the state's time. */
double drive_gradient(const Drive *drive, const State *state);
void drive_describe(const Drive *drive, const State *state, Frame *frame);
