#include "forces/joint_solve.h"

#include <float.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/resistance.h"

/* As fractions of the first residual: the most that conjugate gradients may leave, and the least
 * that single precision can resolve. */
static const double MOST_RESIDUAL = 0.2, FINEST_RESIDUAL = 1e-4;
/* A rigid motion's tolerance, as a squared fraction of its drag: a thousandth, squared. */
static const double RIGID_TOLERANCE2 = 1e-6;
/* Limits on Newton's method, and on conjugate gradients within each of its passes. */
enum { MOST_PASSES = 20, MOST_ITERATIONS = 2000 };

typedef struct Joined {
    LocalCell *local;
    bool is_joined; /* in the present step */
    Springs springs;
    Residual norms;
    ImplicitWork *work; /* of a membrane, once it has been joined */

    /* For a cell that the constraints move only rigidly. `stiffened` is `drag` plus the springs. */
    bool moves_rigidly;
    Resistance drag, stiffened;
    Wrench residual;
    Twist preconditioned, direction;
} Joined;

// NOLINTBEGIN(bugprone-macro-parentheses): they declare the names.
#define EACH_JOINED(self, cell)                                                                    \
    for (Joined *cell = (self)->cells; cell < (self)->cells + (self)->membranes->cells->count;     \
         cell++)                                                                                   \
        if (cell->is_joined)
#define EACH_CONSTRAINT(self, c)                                                                   \
    for (Constraint *c = (self)->constraints.all;                                                  \
         c < (self)->constraints.all + (self)->constraints.count; c++)
// NOLINTEND(bugprone-macro-parentheses)

JointSolve joint_solve_new(Membranes *membranes) {
    JointSolve self = {membranes, .cells = NEW(Joined, membranes->cells->count)};
    EACH_LOCAL_CELL(membranes->cells, local)
        self.cells[local->index] = (Joined){local, .moves_rigidly = cell_is_rigid(local->cell) ||
                                                                    membranes->method->reference};
    return self;
}

void joint_solve_free(JointSolve *solve) {
    for (int m = 0; m < solve->membranes->cells->count; m++) {
        free(solve->cells[m].springs.force);
        implicit_work_free(solve->cells[m].work);
    }
    FREE_ALL(solve->cells, solve->constraints.all, solve->neighbours.all);
}

static int padded_count(const LocalCell *local) {
    return rings_padded(local->cell->sites.data);
}

static void clear_near_forces(const Cells *cells) {
    EACH_LOCAL_CELL(cells, local)
        CLEAR(local->near_force, padded_count(local));
}

static void add_constraint_motion(const JointSolve *self, const LocalCell *local, double sign) {
    Vec *constraint_motion =
        self->membranes->state->constraint_motion + cells_first_site(self->membranes->cells, local);
    for (int i = 0; !cell_is_rigid(local->cell) && i < local->cell->sites.data; i++)
        constraint_motion[i] = vec_step(constraint_motion[i], sign, quad_vec(local->motion[i]));
}

static void join(const JointSolve *self, Joined *cell) {
    const ptrdiff_t count = padded_count(cell->local);
    cell->is_joined = true;
    add_constraint_motion(self, cell->local, -1);
    if (cell->springs.force)
        return;
    Quad *all = NEW(Quad, 3 * count);
    cell->springs = (Springs){all, all + count, all + 2 * count};
    cell->work = cell->moves_rigidly ? NULL : implicit_work_new((int)count);
}

static bool has_near_force(const LocalCell *local) {
    Lanes sum = {0};
    for (int i = 0; i < local->cell->sites.data; i += LANES) {
        const Triple push = quads_load(local->near_force + i).v;
        sum += triple_dot(push, push);
    }
    return lanes_sum(sum) > 0;
}

/* Sums the springs' forces and stiffnesses at each site, and joins the cells that have any. */
static void gather_springs(JointSolve *self, const NearbyCells *nearby, bool rigid_moves) {
    for (int part = 0; part < 3; part++) {
        clear_near_forces(nearby->cells);
        EACH_CONSTRAINT(self, c) {
            const Vec *k = c->stiffness.row;
            const Vec parts[3] = {c->change, vec(k[0].x, k[1].y, k[2].z),
                                  vec(k[1].z, k[2].x, k[0].y)};
            if (c->load > 0 || part == 0)
                constraint_add_force(c, nearby->bodies, parts[part], part == 0 ? -1 : 1);
        }
        nearby_cells_return_forces(nearby);
        EACH_LOCAL_CELL(nearby->cells, local) {
            Joined *cell = &self->cells[local->index];
            const bool moves = local->cell->motion == MOTION_FLEXIBLE ||
                               (local->cell->motion == MOTION_RIGID && rigid_moves);
            if (!cell->is_joined && moves && part < 2 && has_near_force(local)) {
                join(self, cell);
                CLEAR(cell->springs.force, padded_count(local));
            }
            if (cell->is_joined)
                COPY(cell->springs.force + (ptrdiff_t)part * padded_count(local), local->near_force,
                     padded_count(local));
        }
    }
}

/* Divides each cell's drag, and adds to its springs' force that of the links at the present
 * motions. */
static void gather_drags(JointSolve *self, const NearbyCells *nearby) {
    const Cells *cells = nearby->cells;
    double *shared = NEW(double, cells->count);
    EACH_JOINED(self, cell) {
        const LocalCell *local = cell->local;
        const double drag = cell->moves_rigidly
                                ? 1 / local_cell_rigid_mobility(local, &cells->problem->domain)
                                : membranes_rigid_drag(self->membranes, local);
        cell->springs.spin_drag = drag;
        cell->springs.own_drag =
            drag * neighbour_drag_own_fraction(cells->problem, drag * local->mesh.area);
        shared[local->index] = (drag - cell->springs.own_drag) * local->mesh.area;
        CLEAR(local->trial, padded_count(local));
        site_mesh_add_twist(&local->mesh, 1,
                            cell->moves_rigidly ? local->constraint_twist
                                                : membranes_departure(self->membranes, local),
                            local->trial);
    }
    neighbour_drag_link(&self->neighbours, nearby, &self->constraints, shared);
    free(shared);
    clear_near_forces(cells);
    nearby_cells_share_trial(nearby);
    neighbour_drag_apply(&self->neighbours, nearby);
    nearby_cells_return_forces(nearby);
    EACH_JOINED(self, cell)
        for (int i = 0; i < cell->local->cell->sites.data; i++)
            cell->springs.force[i] += cell->local->near_force[i];
    clear_near_forces(cells);
}

static double work_of(Wrench wrench, Twist twist) {
    return vec_dot(wrench.velocity, twist.velocity) + vec_dot(wrench.spin, twist.spin);
}

static void precondition_rigid(Joined *cell) {
    const SiteMesh *mesh = &cell->local->mesh;
    const Wrench r = cell->residual;
    cell->preconditioned = resistance_solve(cell->stiffened, r);
    cell->norms.weighted = work_of(r, cell->preconditioned);
    cell->norms.traction = vec_dot(r.velocity, r.velocity) / mesh->area +
                           vec_dot(r.spin, matrix_apply(mesh->inverse_inertia, r.spin));
}

static void begin_rigid(Joined *cell) {
    const LocalCell *local = cell->local;
    const SiteMesh *mesh = &local->mesh;
    const double drag_per_area = cell->springs.spin_drag;
    cell->drag = resistance_of(mesh, drag_per_area);
    resistance_add_uniform(&cell->drag, mesh->area * (cell->springs.own_drag - drag_per_area));
    cell->stiffened = springs_resistance(&cell->springs, mesh);
    cell->residual = twist_step(site_mesh_wrench(mesh, cell->springs.force), -1,
                                resistance_times(&cell->drag, local->constraint_twist));
    const Twist motion = site_mesh_fit(mesh, local->motion);
    cell->norms.tolerance =
        RIGID_TOLERANCE2 * drag_per_area * work_of(resistance_times(&cell->drag, motion), motion);
    cell->direction = (Twist){0};
    precondition_rigid(cell);
}

static double next_direction(Joined *cell, double beta) {
    const LocalCell *local = cell->local;
    if (!cell->moves_rigidly)
        return implicit_next_direction(cell->work, beta, local->trial);
    cell->direction = twist_step(cell->preconditioned, beta, cell->direction);
    CLEAR(local->trial, padded_count(local));
    site_mesh_add_twist(&local->mesh, 1, cell->direction, local->trial);
    return work_of(resistance_times(&cell->drag, cell->direction), cell->direction);
}

static void advance(Joined *cell, double step) {
    LocalCell *local = cell->local;
    if (!cell->moves_rigidly) {
        cell->norms = implicit_advance(cell->work, step, local->near_force);
    } else {
        local->constraint_twist = twist_step(local->constraint_twist, step, cell->direction);
        site_mesh_add_twist(&local->mesh, step, cell->direction, local->motion);
        cell->residual =
            twist_step(cell->residual, -step, resistance_times(&cell->drag, cell->direction));
        cell->residual =
            twist_step(cell->residual, step, site_mesh_wrench(&local->mesh, local->near_force));
        precondition_rigid(cell);
    }
    CLEAR(local->near_force, padded_count(local));
}

/* The springs' part of the matrix-vector product: adds their forces against the search direction
 * `trial` to near_force, and returns their part of the curvature. */
static double apply_springs(const JointSolve *self, const NearbyCells *nearby) {
    double product = 0;
    nearby_cells_share_trial(nearby);
    EACH_CONSTRAINT(self, c) {
        if (c->load == 0)
            continue;
        const Vec velocity = constraint_velocity(c, nearby->bodies, true),
                  force = matrix_apply(c->stiffness, velocity);
        constraint_add_force(c, nearby->bodies, vec_scale(-1, force), -1);
        product += vec_dot(force, velocity);
    }
    product += neighbour_drag_apply(&self->neighbours, nearby);
    nearby_cells_return_forces(nearby);
    return product;
}

/* Sums of the residuals over all ranks, and the number of cells that are not within tolerance. */
typedef struct {
    double weighted, traction, unsolved;
} Totals;

static Totals totals_of(const JointSolve *self, double finest) {
    Totals sums = {0};
    EACH_JOINED(self, cell) {
        sums.weighted += cell->norms.weighted;
        sums.traction += cell->norms.traction;
        sums.unsolved += cell->norms.traction > fmax(cell->norms.tolerance, finest);
    }
    ranks_sum(&sums.weighted, 3);
    return sums;
}

static void conjugate_gradients(JointSolve *self, const NearbyCells *nearby) {
    Totals now = totals_of(self, 0);
    const double first = now.traction, finest = FINEST_RESIDUAL * FINEST_RESIDUAL * first + FLT_MIN;
    double before = INFINITY;
    for (int iteration = 0;
         now.weighted > 0 && (now.unsolved > 0 || now.traction > square(MOST_RESIDUAL) * first);
         iteration++) {
        double curvature = 0;
        EACH_JOINED(self, cell) {
            curvature += next_direction(cell, now.weighted / before);
            self->membranes->iterations += !cell->moves_rigidly;
            if (iteration == MOST_ITERATIONS)
                self->membranes->failed = cell->local->index;
        }
        curvature += apply_springs(self, nearby);
        ranks_sum(&curvature, 1);
        if (!(curvature > 0) || iteration == MOST_ITERATIONS)
            return;
        EACH_JOINED(self, cell)
            advance(cell, now.weighted / curvature);
        before = now.weighted;
        now = totals_of(self, finest);
    }
}

/* Returns whether the motions meet all constraints, on every rank. In the first pass they do only
 * if no constraint has or had a load. */
static bool linearise(JointSolve *self, const NearbyCells *nearby, double dt, bool is_first) {
    const Cells *cells = nearby->cells;
    double unmet = 0;
    EACH_CONSTRAINT(self, c) {
        const LocalCell *local = &cells->locals[c->own.body];
        const bool is_met = constraint_linearise(
            c, nearby->bodies, dt, local_cell_mobility(local, &cells->problem->domain));
        unmet += is_first ? c->load > 0 || vec_dot(c->given, c->given) > 0 : !is_met;
    }
    ranks_max(&unmet, 1);
    return unmet == 0;
}

void joint_solve(JointSolve *solve, const NearbyCells *nearby, double dt, bool rigid_moves) {
    Membranes *membranes = solve->membranes;
    EACH_JOINED(solve, cell) {
        CLEAR(cell->local->trial, padded_count(cell->local));
        cell->is_joined = false;
    }
    solve->neighbours.count = 0;
    if (nearby->cells->count > 0)
        CLEAR(membranes->state->constraint_motion, nearby->cells->site_count);
    for (int pass = 0; !linearise(solve, nearby, dt, pass == 0) && pass < MOST_PASSES; pass++) {
        gather_springs(solve, nearby, rigid_moves);
        gather_drags(solve, nearby);
        EACH_JOINED(solve, cell) {
            if (cell->moves_rigidly)
                begin_rigid(cell);
            else
                cell->norms =
                    membranes_begin(membranes, cell->local, &cell->springs, dt, cell->work);
        }
        conjugate_gradients(solve, nearby);
        EACH_JOINED(solve, cell)
            if (!cell->moves_rigidly)
                membranes_end(membranes, cell->local, cell->work);
        nearby_cells_share_motion(nearby);
        solve->passes++;
    }
    EACH_JOINED(solve, cell)
        add_constraint_motion(solve, cell->local, 1);
}
