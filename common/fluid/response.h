/* The flow that a force alone makes in one step. A step is linear in its force, so this can be
 * added to one that has been taken, as if that force had been there too. */
#pragma once

#include "fluid/fluid.h"

typedef struct {
    VectorField velocity; /* with its halos filled */
    real *pressure;       /* as the solver keeps it */
    real *aside;          /* for the fluid's own pressure, meanwhile */
    ptrdiff_t pressure_size;
} FluidResponse;

FluidResponse response_new(const Fluid *fluid);
void response_free(const Fluid *fluid, FluidResponse *response);

/* Backward Euler from rest, between still walls and with no drive or source. It uses up the folded
 * force, and leaves the rest of the fluid as it was. Viscous interiors count only if asked for. */
void response_find(Fluid *fluid, const FluidResponse *response, double dt, bool with_interiors);

/* Adds it to the fluid's pressure, and a multiple of it to one of the fluid's velocities. */
void response_add(Fluid *fluid, const FluidResponse *response, double multiple,
                  VectorField velocity);
