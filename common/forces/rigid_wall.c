/* The rigid wall. It spreads and interpolates at its anchors, so it cannot creep, and sums the
 * velocity there into an offset d. With a fading memory m of that offset, and e = d + dt m, its
 * force for each area is
 *     F = -k_t e_along - k_n e_normal + T lap e,    dm/dt = r (d / dt - m / LASTING_STIFFNESS).
 *
 * Springs alone must be soft at a long step, for the sake of the long waves, which the fluid
 * follows most easily. The tension T makes the force about the inverse of the mobility, so that
 * each wave is as stiff as the step allows. The memory takes over lasting loads. */
#include "base/memory.h"
#include "base/numbers.h"
#include "forces/force.h"
#include "forces/wall_links.h"

/* The share of a wave's offset that one step undoes. The limit is 2, and a stiff cell close by
 * needs most of that. The springs get this share of it at the longest wave, and the tension the
 * rest. */
static const double GAIN = 0.6, SPRING_SHARE = 0.8;

/* The most of the offset that a step adds to the memory. GAIN / 4 damps their loop critically. */
static const double MOST_REMEMBERED = 0.15;

/* The memory must also be slower than viscosity damps the wall's long waves. That is as diffusion
 * over this many µm, about half of the paper's box. */
static const double MEMORY_LENGTH = 7;

/* A lasting load meets a wall this many times stiffer. The memory fades so that it stays bounded
 * where the fluid cannot answer it. */
static const double LASTING_STIFFNESS = 20;

typedef struct {
    Bodies bodies;
    WallLinks links; /* their values are e */
    /* The step that the rest are tuned for. The memory is kept over it, so that a new step keeps
     * its force. */
    double dt;
    double tangent_stiffness, normal_stiffness, tension, memory_rate;
    double slip; /* the speed along a vessel's wall, for each shear stress, that counts as rest */
} RigidWall;

/* It is tuned to suit any step. */
static double gain(const Problem *problem, const Method *method, const Waves *waves, double dt) {
    (void)problem, (void)method, (void)waves, (void)dt;
    return 0;
}

static void *open_wall(const Bodies *bodies) {
    const WallPoints *points = bodies->wall;
    if (points->wall->count == 0 || points->wall->stiffness > 0)
        return NULL;
    RigidWall *self = NEW(RigidWall, 1);
    *self = (RigidWall){*bodies, wall_links_new(points->wall, bodies->grid, points->owner,
                                                points->index, points->count)};
    return self;
}

static void close_wall(void *own) {
    wall_links_free(&((RigidWall *)own)->links);
    free(own);
}

/* The stiffest a + b k^2 that keeps every wave's gain within bounds. */
static void tune(void *own, double dt) {
    RigidWall *self = own;
    const Waves *waves = self->bodies.waves;
    Mobility m[WAVES];
    for (int w = 0; w < WAVES; w++)
        m[w] = mobility_of(waves, w, dt);
    const double rate = GAIN / dt;
    self->tangent_stiffness = SPRING_SHARE * rate / m[0].across;
    self->tension = self->normal_stiffness = INFINITY;
    for (int w = 0; w < WAVES; w++)
        self->tension = fmin(self->tension,
                             (rate / m[w].across - self->tangent_stiffness) / square(waves->k[w]));
    for (int w = 0; w < WAVES; w++)
        self->normal_stiffness =
            fmin(self->normal_stiffness, rate / m[w].normal - self->tension * square(waves->k[w]));
    const Domain *domain = waves->domain;
    self->slip = wall_is_vessel(&self->bodies.problem->wall)
                     ? kernel_wall_offset(waves->kernel) * domain->spacing / domain->viscosity
                     : 0;
    self->dt = dt;
    self->memory_rate =
        fmin(MOST_REMEMBERED / dt, domain->viscosity / (domain->density * square(MEMORY_LENGTH)));
}

static Vec force_at_point(const RigidWall *self, int i) {
    const Wall *wall = self->bodies.wall->wall;
    const int point = self->bodies.wall->index[i];
    const Vec offset = self->links.values[i], normal = wall->normal[point];
    const Vec spring = vec_step(
        vec_scale(self->tangent_stiffness, offset),
        (self->normal_stiffness - self->tangent_stiffness) * vec_dot(offset, normal), normal);
    return vec_step(vec_scale(self->tension, wall_links_laplacian(&self->links, i)),
                    -wall->area[point], spring);
}

static void find_forces(const RigidWall *self) {
    const WallPoints *points = self->bodies.wall;
    const State *state = self->bodies.state;
    for (int i = 0; i < points->count; i++)
        self->links.values[i] = vec_step(state->wall_offset[i], self->dt, state->wall_memory[i]);
    wall_links_share(&self->links);
    for (int i = 0; i < points->count; i++)
        points->force[i] = force_at_point(self, i);
}

static void spread(void *own) {
    const RigidWall *self = own;
    const WallPoints *points = self->bodies.wall;
    find_forces(self);
    route_add_points(self->bodies.forces, points->position, points->force, points->count);
}

/* The kernel smears the kink that a wall makes in the flow, so that holding the smeared velocity at
 * zero narrows a vessel by a third of a spacing. This takes that slip off the velocities. */
static void allow_slip(void *own) {
    const RigidWall *self = own;
    const WallPoints *points = self->bodies.wall;
    Vec *velocity = self->bodies.state->wall_velocity;
    for (int i = 0; self->slip > 0 && i < points->count; i++)
        velocity[i] = vec_step(velocity[i], -self->slip * self->tangent_stiffness,
                               wall_points_along(points, i, self->links.values[i]));
}

static void remember(void *own, double dt) {
    const RigidWall *self = own;
    const State *state = self->bodies.state;
    const double share = dt * self->memory_rate, kept = 1 - share / LASTING_STIFFNESS;
    for (int i = 0; i < self->bodies.wall->count; i++)
        state->wall_memory[i] = vec_step(vec_scale(kept, state->wall_memory[i]), share / self->dt,
                                         state->wall_offset[i]);
}

static void describe(void *own, Frame *frame) {
    const RigidWall *self = own;
    find_forces(self);
    wall_points_describe(self->bodies.wall, &self->bodies.problem->domain, self->bodies.state,
                         frame);
}

EVERY_FIELD
const Force RIGID_WALL_FORCE = {gain,
                                open_wall,
                                close_wall,
                                spread,
                                {.tune = tune,
                                 .after_interpolation = allow_slip,
                                 .after_step = remember,
                                 .describe = describe}};
