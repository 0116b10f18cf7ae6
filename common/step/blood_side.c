#include "step/blood_side.h"

#include "base/numbers.h"
#include "coupling/indicator.h"
#include "gaps/boundaries.h"

/* Fills the route with the local wall points. Their value is n_y dA along y if `as_indicator`, and
 * else 1 along x. */
static Route *wall_route(const Simulation *self, Route *route, bool as_indicator) {
    const Wall *wall = &self->problem->wall;
    route_clear(route);
    for (const int *p = self->wall.index; p < self->wall.index + self->wall.count; p++) {
        const Vec value =
            as_indicator ? vec(0, wall->normal[*p].y * wall->area[*p], 0) : vec(1, 0, 0);
        route_add_points(route, &wall->anchor[*p], &value, 1);
    }
    return route;
}

/* The integral of the cubic B-spline up to r. */
static double spline_step(double r) {
    const double far = fmax(2 - fabs(r), 0), near = fmax(1 - fabs(r), 0),
                 tail = (pow(far, 4) - 4 * pow(near, 4)) / 24;
    return r < 0 ? tail : 1 - tail;
}

/* For a wall of obstacles alone. A grid column may start inside one, so the indicator is computed
 * from the signed distance instead. */
static void mark_by_distance(const Problem *problem, const Grid *grid, real *inside) {
    Boundaries boundaries = boundaries_new(problem);
    for (int y = 0; y < grid->n[1]; y++)
        for (int z = 0; z < grid->own[2].count; z++) {
            double distance = 0;
            for (int x = 0; x < grid->own[0].count; x++) {
                const Vec centre =
                    vec(grid->own[0].first + x + 0.5, y + 0.5, grid->own[2].first + z + 0.5);
                distance = fabs(distance) > HALO + 2
                               ? distance - copysign(1, distance)
                               : boundaries_wall_distance(&boundaries, vec_scale(grid->h, centre)) /
                                     grid->h;
                inside[grid_index(grid, x, y, z)] = (real)spline_step(distance);
            }
        }
    boundaries_free(&boundaries);
}

/* The pressure gradient drives only the blood, so that the fluid behind the wall stays at rest, and
 * the wall bears only the blood's stress. Outside the kernel support, the indicator is exactly 0 or
 * 1. */
void blood_side_mark(Simulation *simulation) {
    const Problem *problem = simulation->problem;
    Fluid *fluid = simulation->fluid;
    const Grid *grid = &fluid->grid;
    const bool vessel = wall_is_vessel(&problem->wall);
    if (problem->wall.count == 0 || problem->domain.is_open ||
        (!vessel && !domain_is_pushed(&problem->domain)))
        return;
    real *inside = fluid->driven = grid_new_field(grid), *near = grid_new_field(grid);
    Route route = route_new(grid, kernel_uniform(simulation->method.kernel));
    indicator_build(wall_route(simulation, &route, true), &fluid->halo, inside);
    route_spread(wall_route(simulation, &route, false), (VectorField){{near}});
    route_free(&route);
    halo_fold(&fluid->halo, grid, &near, 1);
    for (ptrdiff_t i = -grid->origin; i < grid->size - grid->origin; i++) {
        inside[i] = near[i] > 0 ? inside[i] : (real)(inside[i] > 0.5);
        near[i] = (real)(near[i] > 0 || inside[i] > 0);
    }
    if (problem->wall.shape == WALL_OBSTACLES)
        mark_by_distance(problem, grid, inside);
    halo_fill(&fluid->halo, grid, &inside, 1, HALO);
    if (wall_is_rigid(&problem->wall))
        sharpen_scalar(&simulation->sharpener, inside);
    if (vessel)
        fluid->lumen = near;
    else
        grid_free_field(grid, near);
}
