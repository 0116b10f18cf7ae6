/* The flow that a force alone makes in one step, from fluid_respond. A step is linear in its force,
 * so this can be added to one that has been taken, as if that force had been there too. */
#pragma once

#include "fluid/fluid.h"

typedef struct {
    VectorField velocity; /* with its halos filled */
    real *pressure;       /* as the solver keeps it */
    ptrdiff_t pressure_size;
} FluidResponse;

FluidResponse response_new(const Fluid *fluid);
void response_free(const Fluid *fluid, FluidResponse *response);

/* Adds the response's pressure to the fluid's, and `multiple` times its velocity to `velocity`. */
void response_add(Fluid *fluid, const FluidResponse *response, double multiple,
                  VectorField velocity);
