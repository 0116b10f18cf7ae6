#include "rigid/rigid.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/moments.h"
#include "models/shape.h"

/* Tolerance.offset, in grid spacings: with no moving cells; with free rigid cells, whose load
 * changes as they cross the grid; and among flexible cells, where the load changes all the time and
 * the feedback keeps well within FLEXIBLE_OFFSET. */
static const double STILL_OFFSET = 2e-4, MOVING_OFFSET = 0.01, FLEXIBLE_OFFSET = 0.1;

/* Tolerance.leak as a fraction of a vessel's flow, without and with moving cells. */
static const double STILL_LEAK = 0.001, MOVING_LEAK = 0.005;

/* Tolerance.speed, in grid spacings per step. Flexible cells stir even a fluid at rest that
 * much. */
static const double FLEXIBLE_TRAVEL = 1e-4;

/* Momentum is the fraction of a load's last change that the next guess repeats. On the wall or a
 * fixed cell, long waves oscillate with more. A free cell's load would lag with less, and its
 * orbits would not close. But the fluid responds late, so a free cell's momentum is reduced by
 * LOST_TO_INERTIA per sqrt(nu dt) of its radius, or its load would oscillate. */
static const double FIXED_MOMENTUM = 0.4, FREE_MOMENTUM = 0.98, LOST_TO_INERTIA = 0.07;

/* The wall's momentum among free rigid cells with no flexible ones to blur their orbits, where its
 * load must keep pace too. Its long waves then oscillate, but only within the tolerance. */
static const double RIGID_CELLS_MOMENTUM = 0.97;

/* At the steps that implicit membranes take, an endothelium needs this momentum to keep pace with a
 * platelet beside it. A vessel would oscillate. */
static const double LONG_STEP_MOMENTUM = 0.8;

Rigid *rigid_open(const Cells *cells, const WallPoints *wall, const PipeNetwork *network,
                  State *state, const Sharpener *sharpener, const Method *method,
                  double earlier_drag) {
    if (!problem_has_rigid(cells->problem))
        return NULL;
    const Surfaces surfaces = surfaces_new(cells, wall, network, state->rigid_shape, NULL);
    Rigid *self = NEW(Rigid, 1);
    *self = (Rigid){solver_new(equation_new(surfaces, sharpener, kernel_uniform(method->kernel))),
                    state,
                    wall,
                    method,
                    .start = state->time,
                    .twists = NEW(Twist, surfaces.cell_count),
                    .earlier_drag = earlier_drag};
    return self;
}

void rigid_change_cells(Rigid *rigid, const Cells *cells) {
    const Surfaces *earlier = &rigid->solver.equation.surfaces;
    solver_change_cells(&rigid->solver, surfaces_new(cells, rigid->wall, earlier->network,
                                                     rigid->state->rigid_shape, earlier));
    free(rigid->twists);
    rigid->twists = NEW(Twist, earlier->cell_count);
    rigid->start = rigid->state->time;
}

void rigid_close(Rigid *rigid) {
    if (!rigid)
        return;
    solver_free(&rigid->solver);
    FREE_ALL(rigid->twists, rigid);
}

static Surfaces *surfaces_of(Rigid *self) {
    return &self->solver.equation.surfaces;
}

/* Under Crank-Nicolson, a load that changes sign at each step meets no viscous resistance. So the
 * feedback is reduced by the factor by which viscosity damps waves at the scale of the grid. */
void rigid_tune(Rigid *rigid, double dt) {
    const Domain *domain = &surfaces_of(rigid)->problem->domain;
    const bool euler = rigid->method->scheme == SCHEME_EULER;
    const double diffusion = dt * domain->viscosity / (domain->density * square(domain->spacing));
    equation_place(&rigid->solver.equation);
    preconditioner_tune(&rigid->solver.preconditioner, &rigid->solver.equation,
                        euler ? dt : dt / 2);
    rigid->reach = sqrt(diffusion) * domain->spacing;
    rigid->feedback = euler ? 1 : 1 / (2 + 2 * diffusion);
}

/* The state keeps the cells' values and the wall's in two rows. */
typedef struct {
    Vec *cells, *wall;
} Rows;

static Vec *in_rows(const Surfaces *surfaces, Rows rows, int i) {
    return i < surfaces->wall_first ? &rows.cells[i] : &rows.wall[i - surfaces->wall_first];
}

static Rows loads(const State *state) {
    return (Rows){state->rigid_load, state->wall_load};
}

static Rows guesses(const State *state) {
    return (Rows){state->rigid_guess, state->wall_guess};
}

/* Gives a free cell's load the net force and torque of its body force and its applied forces. */
static void balance_load(const RigidCell *rigid, Vec *load) {
    const RigidBody *body = &rigid->body;
    Twist excess = rigid_body_fit(body, load);
    if (vec_norm(body->cell->body_force) > 0)
        excess.velocity = vec_step(excess.velocity, -shape_area(body->cell) / body->total_area,
                                   body->cell->body_force);
    rigid_body_add_twist(body, -1, excess, load);
    if (rigid->applied)
        rigid_body_add_twist(body, 1, rigid_body_fit_forces(body, rigid->applied), load);
}

static bool is_unknown(Rigid *self) {
    const Surfaces *surfaces = surfaces_of(self);
    double unknown = 0;
    for (int i = 0; i < surfaces->count; i++)
        unknown += isnan(in_rows(surfaces, loads(self->state), i)->x) != 0;
    ranks_max(&unknown, 1);
    return unknown > 0;
}

void rigid_expose_loads(const Rigid *rigid, bool exposes) {
    const Surfaces *surfaces = &rigid->solver.equation.surfaces;
    for (const RigidCell *cell = surfaces->cells; cell < surfaces->cells + surfaces->cell_count;
         cell++)
        for (int i = 0; i < cell->body.count; i++) {
            const Vec load = rigid->state->rigid_load[cell->first + i];
            cell->local->force[i] = exposes && !isnan(load.x)
                                        ? quad_of(vec_scale(cell->local->mesh.point[i][3], load), 0)
                                        : (Quad){0};
        }
}

/* Fills outside_slip. Each site gave its slip to one wall point, so the wall's slip is smoothed
 * over the neighbouring points. */
static void gather_slips(Rigid *self) {
    const Surfaces *surfaces = surfaces_of(self);
    Vec *outside_slip = self->solver.outside_slip;
    for (const RigidCell *cell = surfaces->cells; cell < surfaces->cells + surfaces->cell_count;
         cell++)
        for (int i = 0; i < cell->body.count; i++)
            outside_slip[cell->first + i] = quad_vec(cell->local->slip[i]);
    if (!wall_is_rigid(self->wall->wall) || surfaces->problem->cell_count == 0)
        return;
    for (int i = surfaces->wall_first; i < surfaces->count; i++)
        outside_slip[i] = self->wall->slip[i - surfaces->wall_first];
    for (int pass = 0; pass < 2; pass++) {
        for (int i = surfaces->wall_first; i < surfaces->count; i++)
            links_put(&surfaces->links, i, outside_slip[i]);
        links_share(&surfaces->links);
        for (int i = surfaces->wall_first; i < surfaces->count; i++)
            outside_slip[i] = links_mean(&surfaces->links, i);
    }
}

void rigid_begin(Rigid *rigid) {
    const Surfaces *surfaces = surfaces_of(rigid);
    equation_place(&rigid->solver.equation);
    if (rigid->method->subgrid)
        gather_slips(rigid);
    rigid->unknown = rigid->state->time == rigid->start && is_unknown(rigid);
    for (int i = 0; i < surfaces->count; i++)
        rigid->solver.load[i] = *in_rows(surfaces, guesses(rigid->state), i);
    for (int c = 0; c < surfaces->cell_count; c++) {
        const RigidCell *cell = &surfaces->cells[c];
        rigid->twists[c] = rigid_body_fit(&cell->body, cell->local->velocity);
        if (cell->passage->opening)
            CLEAR(rigid->solver.load + cell->first, cell->body.count);
        else if (rigid_cell_is_free(cell))
            balance_load(cell, rigid->solver.load + cell->first);
    }
}

void rigid_spread(Rigid *rigid) {
    equation_spread(&rigid->solver.equation, rigid->solver.load);
}

static Tolerance tolerance_of(Rigid *self, double dt) {
    const Problem *problem = surfaces_of(self)->problem;
    const int *cells_with = surfaces_of(self)->cells_with;
    const double flow = self->solver.preconditioner.lubrication.flow;
    if (!self->unknown && cells_with[MOTION_FLEXIBLE] > 0)
        return (Tolerance){FLEXIBLE_OFFSET, FLEXIBLE_TRAVEL * problem->domain.spacing / dt,
                           MOVING_LEAK * flow};
    const bool moves = !self->unknown && cells_with[MOTION_RIGID] > 0;
    const double offset = moves ? MOVING_OFFSET : STILL_OFFSET;
    return (Tolerance){offset, .leak = (moves ? MOVING_LEAK : STILL_LEAK) * flow};
}

/* After a failure the steps to the next check will be discarded anyway, so they skip the solve. */
void rigid_enforce_no_slip(Rigid *rigid, FluidStage stage) {
    const Tolerance tolerance = rigid->failed ? (Tolerance){.speed = INFINITY, .leak = INFINITY}
                                              : tolerance_of(rigid, stage.dt);
    rigid->failed |= !solver_enforce_no_slip(&rigid->solver, stage, tolerance);
}

static void set_velocity(const RigidCell *cell, Twist twist) {
    CLEAR(cell->local->velocity, cell->body.count);
    rigid_body_add_twist(&cell->body, 1, twist, cell->local->velocity);
}

static void store_span(Rigid *self, int first, int count, double momentum) {
    const RigidSolver *solver = &self->solver;
    for (int i = first; i < first + count; i++) {
        Vec *stored = in_rows(surfaces_of(self), loads(self->state), i);
        const Vec load = solver->load[i],
                  corrected = vec_step(load, -self->feedback, solver->change[i]);
        *in_rows(surfaces_of(self), guesses(self->state), i) =
            self->unknown ? corrected : vec_step(corrected, momentum, vec_sub(load, *stored));
        *stored = load;
    }
}

static double free_momentum(const Rigid *self, const RigidBody *body) {
    return self->feedback * fmax(0, FREE_MOMENTUM - LOST_TO_INERTIA * body->radius / self->reach);
}

/* In a periodic box there is no momentum, since the fluid's inertia already acts as one. */
static double fixed_momentum(const Rigid *self, const Surfaces *surfaces) {
    const int *cells_with = surfaces->cells_with;
    const bool among_rigid_cells = cells_with[MOTION_RIGID] > 0 && cells_with[MOTION_FLEXIBLE] == 0;
    const bool has_long_steps = cells_with[MOTION_FLEXIBLE] > 0 &&
                                !method_lags_walls(self->method) && cells_with[MOTION_FIXED] == 0 &&
                                !wall_is_vessel(&surfaces->problem->wall);
    return surfaces->problem->domain.periodic
               ? 0
               : self->feedback * (among_rigid_cells ? RIGID_CELLS_MOMENTUM
                                   : has_long_steps  ? LONG_STEP_MOMENTUM
                                                     : FIXED_MOMENTUM);
}

/* guess = t - P r + momentum (t - t before) */
static void store_load(Rigid *self) {
    RigidSolver *solver = &self->solver;
    const Surfaces *surfaces = surfaces_of(self);
    const double momentum = fixed_momentum(self, surfaces);
    preconditioner_apply(&solver->preconditioner, &solver->equation, solver->residual,
                         solver->change);
    for (const RigidCell *cell = surfaces->cells; cell < surfaces->cells + surfaces->cell_count;
         cell++)
        store_span(self, cell->first, cell->body.count,
                   rigid_cell_is_free(cell) ? free_momentum(self, &cell->body) : momentum);
    store_span(self, surfaces->wall_first, surfaces->count - surfaces->wall_first, momentum);
}

/* By Adams and Bashforth's second-order rule, since Euler's rule would spiral out of a closed
 * orbit. */
static Twist free_twist(Rigid *self, int c) {
    const Passage *passage = surfaces_of(self)->cells[c].passage;
    const Twist now = self->solver.twists[c];
    return passage->opening ? (Twist){passage->velocity}
           : self->unknown  ? now
                            : twist_step(now, 0.5, twist_step(now, -1, self->twists[c]));
}

void rigid_follow_fluid(Rigid *rigid) {
    const Surfaces *surfaces = surfaces_of(rigid);
    for (int c = 0; c < surfaces->cell_count; c++) {
        const LocalCell *local = surfaces->cells[c].local;
        CLEAR(local->motion, rings_padded(local->cell->sites.data));
        if (rigid_cell_is_free(&surfaces->cells[c]))
            site_mesh_add_twist(&local->mesh, 1, free_twist(rigid, c), local->motion);
    }
}

/* The loads rotate with the cell. A cell that constraints or an opening moved is given the velocity
 * that it moved at; any other gets the fluid's. */
static void move_cell(Rigid *self, int c, double dt) {
    RigidCell *cell = &surfaces_of(self)->cells[c];
    const LocalCell *local = cell->local;
    const Twist moved = twist_step(free_twist(self, c), 1, local->constraint_twist);
    if (rigid_cell_is_free(cell)) {
        const Matrix rotation = rigid_body_move(&cell->body, moved, dt);
        COPY(local->position, cell->body.position, cell->body.count);
        for (int i = cell->first; i < cell->first + cell->body.count; i++) {
            self->state->rigid_load[i] = matrix_apply(rotation, self->state->rigid_load[i]);
            self->state->rigid_guess[i] = matrix_apply(rotation, self->state->rigid_guess[i]);
        }
    }
    const bool is_constrained =
        cell->passage->opening || vec_norm(local->constraint_twist.velocity) > 0;
    set_velocity(cell, is_constrained ? moved : self->solver.twists[c]);
}

void rigid_finish(Rigid *rigid, double dt) {
    const Surfaces *surfaces = surfaces_of(rigid);
    store_load(rigid);
    for (int c = 0; c < surfaces->cell_count; c++)
        move_cell(rigid, c, dt);
    for (int i = 0; i < surfaces->count - surfaces->wall_first; i++) {
        rigid->state->wall_velocity[i] = rigid->solver.residual[surfaces->wall_first + i];
        rigid->state->wall_offset[i] = vec_scale(dt, rigid->state->wall_velocity[i]);
    }
}

void rigid_fit_velocities(Rigid *rigid) {
    const Surfaces *surfaces = surfaces_of(rigid);
    for (const RigidCell *cell = surfaces->cells; cell < surfaces->cells + surfaces->cell_count;
         cell++)
        set_velocity(cell, rigid_cell_is_free(cell)
                               ? rigid_body_fit(&cell->body, cell->local->velocity)
                               : (Twist){0});
}

/* The load is that of the last step's start, and has since been turned with the cell. Its moment is
 * turned back, or a sphere would have a normal stress. */
static void describe_cell(const RigidCell *cell, const Vec *load, Frame *frame) {
    const int m = cell->local->index;
    const RigidBody *body = &cell->body;
    const Matrix back =
        twist_rotation(rigid_body_fit(body, cell->local->velocity), -frame->last_step);
    Moments moments = {0};
    for (int i = 0; i < body->count; i++)
        moments_add(&moments, matrix_apply(back, vec_sub(body->position[i], body->centre)),
                    matrix_apply(back, vec_scale(-body->area[i], load[i])));
    frame->rigid_force[m] = moments.force;
    moments_pack(&moments, &frame->stresslet_normal[m], &frame->stresslet_shear[m]);
}

void rigid_describe(Rigid *rigid, Frame *frame) {
    Surfaces *surfaces = surfaces_of(rigid);
    const State *state = rigid->state;
    surfaces_place(surfaces);
    for (const RigidCell *cell = surfaces->cells; cell < surfaces->cells + surfaces->cell_count;
         cell++)
        describe_cell(cell, state->rigid_load + cell->first, frame);
    if (!wall_is_rigid(&surfaces->problem->wall))
        return;
    for (int i = 0; i < rigid->wall->count; i++)
        rigid->wall->force[i] =
            vec_scale(surfaces->area[surfaces->wall_first + i], state->wall_load[i]);
    wall_points_describe(rigid->wall, &surfaces->problem->domain, state, frame);
    frame->wall_drag = isnan(frame->wall_drag) ? rigid->earlier_drag : frame->wall_drag;
}
