#include "step/blood_side.h"

#include "coupling/indicator.h"

/* A wall point's value is the same at each, or else n_y dA along y. */
static Route *wall_route(Simulation *self, bool as_indicator) {
    const Wall *wall = &self->problem->wall;
    route_clear(&self->to_indicator);
    for (const int *p = self->wall.index; p < self->wall.index + self->wall.count; p++) {
        const Vec value =
            as_indicator ? vec(0, wall->normal[*p].y * wall->area[*p], 0) : vec(1, 0, 0);
        route_add_points(&self->to_indicator, &wall->anchor[*p], &value, 1);
    }
    return &self->to_indicator;
}

/* The pressure drives only the blood, so that the fluid behind the wall stays at rest, and the wall
 * bears only the blood's stress. Beyond the kernel's reach, the indicator is exactly 0 or 1. */
void blood_side_mark(Simulation *simulation) {
    const Problem *problem = simulation->problem;
    Fluid *fluid = simulation->fluid;
    const Grid *grid = &fluid->grid;
    const bool vessel = wall_is_vessel(&problem->wall);
    if (problem->wall.count == 0 || problem->domain.is_open ||
        (!vessel && !domain_is_pushed(&problem->domain)))
        return;
    real *inside = fluid->driven = grid_new_field(grid), *near = grid_new_field(grid);
    indicator_build(wall_route(simulation, true), &fluid->halo, inside);
    route_spread(wall_route(simulation, false), (VectorField){{near}});
    halo_fold(&fluid->halo, grid, &near, 1);
    for (ptrdiff_t i = -grid->origin; i < grid->size - grid->origin; i++) {
        inside[i] = near[i] > 0 ? inside[i] : (real)(inside[i] > 0.5);
        near[i] = (real)(near[i] > 0 || inside[i] > 0);
    }
    halo_fill(&fluid->halo, grid, &inside, 1, HALO);
    if (wall_is_rigid(&problem->wall))
        sharpen_scalar(&simulation->sharpener, inside);
    if (vessel)
        fluid->lumen = near;
    else
        grid_free_field(grid, near);
}
