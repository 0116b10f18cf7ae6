/* What drives the fluid in a step: the speeds of the box's walls, its shear, and the pressure
 * gradient. */
#pragma once

#include "coupling/method.h"
#include "fluid/response.h"
#include "membrane/cells.h"
#include "scene/table.h"

typedef struct {
    const Domain *given;
    Fluid *fluid;
    Scheme scheme;
} Drive;

/* If the walls oscillate, sets their speeds at `time` and refills the velocity's halos. */
void drive_walls_at(const Drive *drive, double time);

/* Sets the walls' speeds and the gradient for the step that starts from `state`. With a held flow
 * rate, that is the last step's gradient, until drive_hold_flow corrects it. */
void drive_step(const Drive *drive, const State *state, double dt);

/* If the flow rate is held, gives the stage's velocity the rate of `time`. Collective. */
void drive_hold_flow(const Drive *drive, FluidStage stage, double time);

/* Keeps the gradient that held the flow rate in this step, and moves the images on. */
void drive_finish(const Drive *drive, State *state, double dt);

/* The gradient at the state's time. */
double drive_gradient(const Drive *drive, const State *state);
void drive_describe(const Drive *drive, const State *state, Frame *frame);

/* Gives a periodic box the mean of its shear rate over the step. */
void drive_shear(const Drive *drive, State *state, const Cells *cells, double dt);
/* Puts the images where they are at `elapsed` after the state's time. They must be at the time of
 * the bodies' positions, for the forces, the fluid's solve and the interpolation alike. */
void drive_place_images(const Drive *drive, const State *state, double elapsed);
