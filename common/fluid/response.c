#include "fluid/response.h"

#include "base/memory.h"

FluidResponse response_new(const Fluid *fluid) {
    size_t bytes = 0;
    fluid_pressure_state(fluid, &bytes);
    const ptrdiff_t size = (ptrdiff_t)(bytes / sizeof(real));
    return (FluidResponse){grid_new_vector(&fluid->grid), NEW(real, size), size};
}

void response_free(const Fluid *fluid, FluidResponse *response) {
    grid_free_vector(&fluid->grid, response->velocity);
    free(response->pressure);
}

static real *pressure_of(const Fluid *fluid) {
    size_t bytes = 0;
    return fluid_pressure_state(fluid, &bytes);
}

static void add(real *restrict sum, real multiple, const real *restrict term, ptrdiff_t count) {
#pragma omp simd
    for (ptrdiff_t i = 0; i < count; i++)
        sum[i] += multiple * term[i];
}

/* The halos are added too, and then filled again, so that they are bit for bit those of a run that
 * starts from this state. */
void response_add(Fluid *fluid, const FluidResponse *response, double multiple,
                  VectorField velocity) {
    const Grid *grid = &fluid->grid;
    add(pressure_of(fluid), 1, response->pressure, response->pressure_size);
    for (int c = 0; c < 3; c++)
        add(velocity.of[c] - grid->origin, (real)multiple, response->velocity.of[c] - grid->origin,
            grid->size);
    fluid_fill_halos(fluid, velocity);
}
