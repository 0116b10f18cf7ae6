/* The paper's wall. Each point moves with the fluid, and is tied to its anchor by a damped spring:
 *     F = -k (X - anchor) - eta U,    energy = k/2 |X - anchor|^2 */
#include "base/memory.h"

#include "forces/force.h"

/* The longest wave along the wall is the most mobile. */
static double gain(const Problem *problem, const Method *method, const Waves *waves, double dt) {
    (void)method;
    const Wall *wall = &problem->wall;
    double least_area = INFINITY;
    for (int i = 0; i < wall->count; i++)
        least_area = fmin(least_area, wall->area[i]);
    return mobility_of(waves, 0, dt).across * (wall->stiffness * dt + 2 * wall->damping) /
           least_area;
}

static void *open_springs(const Bodies *bodies) {
    if (bodies->problem->wall.count == 0 || bodies->problem->wall.stiffness == 0)
        return NULL;
    return memcpy(NEW(Bodies, 1), bodies, sizeof *bodies);
}

static void find_forces(const Bodies *bodies) {
    const Wall *wall = &bodies->problem->wall;
    for (int i = 0; i < bodies->wall->count; i++)
        bodies->wall->force[i] =
            vec_step(vec_scale(-wall->stiffness, bodies->state->wall_offset[i]), -wall->damping,
                     bodies->state->wall_velocity[i]);
}

static void spread(void *own) {
    const Bodies *bodies = own;
    find_forces(bodies);
    for (int i = 0; i < bodies->wall->count; i++)
        bodies->wall->position[i] = vec_add(bodies->problem->wall.anchor[bodies->wall->index[i]],
                                            bodies->state->wall_offset[i]);
    route_add_points(bodies->forces, bodies->wall->position, bodies->wall->force,
                     bodies->wall->count);
}

static void describe(void *own, Frame *frame) {
    const Bodies *bodies = own;
    find_forces(bodies);
    wall_points_describe(bodies->wall, &bodies->problem->domain, bodies->state, frame);
}

EVERY_FIELD
const Force WALL_SPRINGS_FORCE = {
    gain, open_springs, free, {.spread = spread, .describe = describe}};
