#include "reference/wall_springs.h"

/* The longest wave along the wall is the most mobile. */
double wall_springs_gain(const Wall *wall, const Waves *waves, double dt) {
    double least_area = INFINITY;
    for (int i = 0; i < wall->count; i++)
        least_area = fmin(least_area, wall->area[i]);
    return mobility_of(waves, 0, dt).across * (wall->stiffness * dt + 2 * wall->damping) /
           least_area;
}

static void find_forces(const WallPoints *points, const State *state) {
    const Wall *wall = points->wall;
    for (int i = 0; i < points->count; i++)
        points->force[i] = vec_step(vec_scale(-wall->stiffness, state->wall_offset[i]),
                                    -wall->damping, state->wall_velocity[i]);
}

void wall_springs_route(const WallPoints *points, const State *state, Route *route) {
    find_forces(points, state);
    for (int i = 0; i < points->count; i++)
        points->position[i] =
            vec_add(points->wall->anchor[points->index[i]], state->wall_offset[i]);
    route_add_points(route, points->position, points->force, points->count);
}

void wall_springs_describe(const WallPoints *points, const Domain *domain, const State *state,
                           Frame *frame) {
    find_forces(points, state);
    wall_points_describe(points, domain, state, frame);
}
