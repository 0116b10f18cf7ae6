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

void response_find(Fluid *fluid, FluidResponse *response, double dt, double drive) {
    response->drive = drive;
    fluid_respond(fluid, dt, drive, response->velocity, response->pressure);
}

static void add(real *restrict sum, real multiple, const real *restrict term, ptrdiff_t count) {
#pragma omp simd
    for (ptrdiff_t i = 0; i < count; i++)
        sum[i] += multiple * term[i];
}

static void add_velocity(const Grid *grid, VectorField sum, double scale, VectorField term) {
    for (int c = 0; c < 3; c++)
        add(sum.of[c] - grid->origin, (real)scale, term.of[c] - grid->origin, grid->size);
}

void response_combine(const Fluid *fluid, FluidResponse *sum, double scale,
                      const FluidResponse *term) {
    add(sum->pressure, (real)scale, term->pressure, term->pressure_size);
    add_velocity(&fluid->grid, sum->velocity, scale, term->velocity);
    sum->drive += scale * term->drive;
}

/* The halos are added too, and then filled again, so that they are bit for bit those of a run that
 * starts from this state. */
void response_add(Fluid *fluid, const FluidResponse *response, double scale, FluidStage stage) {
    add(fluid_pressure_state(fluid, &(size_t){0}), (real)scale, response->pressure,
        response->pressure_size);
    add_velocity(&fluid->grid, stage.velocity, scale * stage.multiple, response->velocity);
    fluid->drive += scale * response->drive;
    fluid_fill_halos(fluid, stage.velocity);
}
