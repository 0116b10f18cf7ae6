/* Holds the flow rate Q along x, by solving for the pressure gradient G within the step.
 *
 * A step is linear in G. So with the flow u1 that a unit gradient alone makes in it,
 *
 *     u += a u1,    G += a,    a = (Q* - Q(u)) / Q(u1)
 *
 * gives the wanted rate Q* exactly. All functions but the first two are collective. */
#pragma once

#include "fluid/response.h"

typedef struct HeldFlow {
    FluidResponse unit; /* u1, for a backward Euler step of `dt` */
    double dt, rate;
} HeldFlow;

HeldFlow *held_flow_new(const Fluid *fluid);
void held_flow_free(const Fluid *fluid);

/* Gives the stage's velocity the flow rate `aim`. This and the next overwrite the fluid's force. */
void held_flow_correct(Fluid *fluid, FluidStage stage, double aim);

/* Adds to a response the gradient that takes away its flow rate. */
void held_flow_project(Fluid *fluid, FluidResponse *response, double dt);
