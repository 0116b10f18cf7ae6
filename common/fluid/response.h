/* The flow that a force alone makes in one step, from fluid_respond. A step is linear in its force,
 * so this can be added to one that has been taken, as if that force had been there too. */
#pragma once

#include "fluid/fluid.h"

typedef struct {
    VectorField velocity; /* with its halos filled */
    real *pressure;       /* as the solver keeps it */
    ptrdiff_t pressure_size;
    double drive; /* the pressure gradient that acted beside the force */
} FluidResponse;

/* A backward Euler step that has been taken, and a velocity that contains `multiple` times its
 * result. */
typedef struct {
    double dt, multiple;
    VectorField velocity;
} FluidStage;

FluidResponse response_new(const Fluid *fluid);
void response_free(const Fluid *fluid, FluidResponse *response);

/* Sets the response to the fluid's force and to the gradient `drive`. */
void response_find(Fluid *fluid, FluidResponse *response, double dt, double drive);

/* sum += scale term */
void response_combine(const Fluid *fluid, FluidResponse *sum, double scale,
                      const FluidResponse *term);

/* Adds `scale` times a response to the stage's velocity, and to the fluid's pressure and drive. */
void response_add(Fluid *fluid, const FluidResponse *response, double scale, FluidStage stage);
