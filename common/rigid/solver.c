#include "rigid/solver.h"

#include <float.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "rigid/gmres.h"

/* A solve aims at this fraction of the tolerance, so that the next few steps need none. */
static const double GOAL = 0.4;

/* One round of GMRES aims no lower than this fraction of its first residual. The tolerance is then
 * recomputed, since it depends on the load. */
static const double LEAST_RATIO = 1e-3;

/* The fraction of the flow's speed that single precision can still resolve at a wall. */
static const double FINEST_FRACTION = 1e-5;

/* Cells may stir far faster than the pressure drives. So a vessel may also leak this fraction of
 * what the fastest flow carries through one face of the grid. */
static const double STIRRED_LEAK = 0.03;

/* The solve stops when a round leaves more than STALLED_RATIO of the residual. No-slip then counts
 * as met only if the residual is within MOST_TOLERANCES times the tolerance. */
static const double STALLED_RATIO = 0.7, MOST_TOLERANCES = 5;

static void make_arrays(RigidSolver *self) {
    const int count = self->equation.surfaces.count;
    self->load = NEW(Vec, count);
    self->outside_slip = NEW(Vec, count);
    self->residual = NEW(Vec, count);
    self->twists = NEW(Twist, self->equation.surfaces.cell_count);
    self->weight = NEW(double, count);
    self->change = NEW(Vec, count);
}

static void free_arrays(RigidSolver *self) {
    FREE_ALL(self->load, self->outside_slip, self->residual, self->twists, self->weight,
             self->change);
}

RigidSolver solver_new(NoSlipEquation equation) {
    RigidSolver self = {equation, .preconditioner = preconditioner_new(&equation.surfaces)};
    make_arrays(&self);
    return self;
}

/* The sums over fixed cells depend on which rank has them, and must match those of a resumed
 * run. */
void solver_change_cells(RigidSolver *solver, Surfaces surfaces) {
    equation_change_cells(&solver->equation, surfaces);
    free_arrays(solver);
    make_arrays(solver);
    if (surfaces.cells_with[MOTION_FIXED] == 0)
        return;
    preconditioner_free(&solver->preconditioner);
    solver->preconditioner = preconditioner_new(&surfaces);
}

void solver_free(RigidSolver *solver) {
    equation_free(&solver->equation);
    preconditioner_free(&solver->preconditioner);
    free_arrays(solver);
}

static Span span_of(const Surfaces *surfaces, int group) {
    return group == GROUP_CELLS
               ? (Span){0, surfaces->wall_first}
               : (Span){surfaces->wall_first, surfaces->count - surfaces->wall_first};
}

/* Returns the residual's norm, scaled so that the tolerance is 1, and sets each group's weight. */
static double scaled_norm(const RigidSolver *self, Tolerance tolerance, double weights[GROUPS]) {
    const Surfaces *surfaces = &self->equation.surfaces;
    const Domain *domain = &surfaces->problem->domain;
    enum { AREA, LOAD, RESIDUAL, SUMS };
    double sums[GROUPS * SUMS] = {0}, norm = 0;
    for (ptrdiff_t g = 0; g < GROUPS; g++) {
        const Span span = span_of(surfaces, (int)g);
        double area = 0, load = 0, residual = 0;
        for (int i = span.first; i < span.first + span.count; i++) {
            const Vec along = vec_cross(self->load[i], surfaces->normal[i]);
            area += surfaces->area[i];
            load += surfaces->area[i] * vec_dot(along, along);
            residual += surfaces->area[i] * vec_dot(self->residual[i], self->residual[i]);
        }
        COPY(sums + g * SUMS, ((double[]){area, load, residual}), SUMS);
    }
    ranks_sum(sums, GROUPS * SUMS);
    for (ptrdiff_t g = 0; g < GROUPS; g++) {
        const double *sum = sums + g * SUMS, area = fmax(sum[AREA], DBL_MIN);
        const double allowed =
            tolerance.offset * domain->spacing / domain->viscosity * sqrt(sum[LOAD] / area) +
            tolerance.speed + FLT_MIN;
        weights[g] = sum[AREA] > 0 ? 1 / (area * square(allowed)) : 0;
        norm += weights[g] * sum[RESIDUAL];
    }
    /* A long vessel can leak with a small residual, which must then fall by as much as the leak. */
    const double leak =
        lubrication_leak(&self->preconditioner.lubrication, surfaces, self->residual) /
        (tolerance.leak + FLT_MIN);
    const double excess = square(leak) > norm ? square(leak) / norm : 1;
    for (int g = 0; g < GROUPS; g++)
        weights[g] *= excess;
    return sqrt(excess * norm);
}

typedef struct {
    RigidSolver *solver;
    FluidStage stage;
} Round;

/* Sets `change` to P times the values, and finds its flow. */
static void respond(const Round *round, const Vec *values) {
    RigidSolver *self = round->solver;
    preconditioner_apply(&self->preconditioner, &self->equation, values, self->change);
    equation_respond(&self->equation, self->change, round->stage.dt);
    self->responses++;
}

/* GMRES's matrix-vector product. The stage's velocity gets `multiple` times the load's flow, but
 * the terms that the load adds directly to the residual count only once. */
static void multiply(void *context, const Vec *from, Vec *to) {
    const Round *round = context;
    RigidSolver *self = round->solver;
    const int count = self->equation.surfaces.count;
    const double multiple = round->stage.multiple;
    respond(round, from);
    for (int i = 0; i < count; i++)
        self->change[i] = vec_scale(1 / multiple, self->change[i]);
    equation_residual(&self->equation, self->change, self->equation.response.velocity, NULL, to,
                      NULL);
    for (int i = 0; i < count; i++)
        to[i] = vec_scale(-multiple, to[i]);
}

/* One round of GMRES. Returns the fraction of the residual's norm that is left. */
static double take_round(RigidSolver *self, FluidStage stage, const double weights[GROUPS],
                         double norm) {
    const Surfaces *surfaces = &self->equation.surfaces;
    Fluid *fluid = self->equation.fluid;
    Round round = {self, stage};
    const LinearSystem system = {surfaces->count, self->weight, multiply, &round};
    for (int i = 0; i < surfaces->count; i++)
        self->weight[i] =
            weights[i < surfaces->wall_first ? GROUP_CELLS : GROUP_WALL] * surfaces->area[i];
    gmres_solve(&system, self->residual, fmax(GOAL, LEAST_RATIO * norm));
    respond(&round, self->residual);
    response_add(fluid, &self->equation.response, 1, stage);
    for (int i = 0; i < surfaces->count; i++)
        self->load[i] = vec_add(self->load[i], self->change[i]);
    equation_residual(&self->equation, self->load, stage.velocity, self->outside_slip,
                      self->residual, self->twists);
    return gmres_norm(&system, self->residual) / norm;
}

bool solver_enforce_no_slip(RigidSolver *solver, FluidStage stage, Tolerance tolerance) {
    double weights[GROUPS];
    equation_residual(&solver->equation, solver->load, stage.velocity, solver->outside_slip,
                      solver->residual, solver->twists);
    if (scaled_norm(solver, tolerance, weights) <= 1)
        return true;
    Vec where;
    double speed = fluid_largest(solver->equation.fluid, stage.velocity, &where);
    ranks_max(&speed, 1);
    tolerance.speed += FINEST_FRACTION * speed;
    tolerance.leak += STIRRED_LEAK * speed * square(solver->equation.fluid->domain.spacing);
    double norm = scaled_norm(solver, tolerance, weights), ratio = 0;
    while (norm > 1 && isfinite(norm) && ratio <= STALLED_RATIO) {
        ratio = take_round(solver, stage, weights, norm);
        norm = scaled_norm(solver, tolerance, weights);
    }
    return norm <= MOST_TOLERANCES;
}
