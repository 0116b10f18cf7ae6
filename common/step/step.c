/* One time step. rbfib-method(7) has its equations, in this order. */
#include "step/simulation.h"

#include "base/memory.h"
#include "step/passage.h"
#include "step/step_error.h"
#include "step/traffic.h"

#define STAGE_OF(ID, stage) stage,
static const Stage FORCE_STAGES[FORCES] = {FORCE_LIST(STAGE_OF)};

void simulation_refresh(Simulation *simulation, bool anew) {
    Cells *cells = &simulation->cells;
    if (anew)
        cells_take_positions(cells);
    cells_take_sheets(cells, cells->at_refresh);
    if (simulation->near)
        near_field_refresh(simulation->near, cells);
    if (simulation->forces[FORCE_AGGREGATION] || simulation->forces[FORCE_BONDS])
        cells_measure(cells);
    simulation->refreshed = true;
    timing_charge(&simulation->timing, STAGE_REFRESH);
}

void simulation_prepare(Simulation *simulation, bool starts_cycle) {
    for (int f = 0; f < FORCES; f++)
        if (simulation->forces[f] && force_at(f)->hooks.refresh)
            force_at(f)->hooks.refresh(simulation->forces[f], starts_cycle);
    timing_charge(&simulation->timing, STAGE_ADHESION);
}

static void find_adhesion(Simulation *self, double dt) {
    if (self->cells.applied)
        CLEAR(self->cells.applied, self->cells.site_count);
    for (int f = 0; f < FORCES; f++)
        if (self->forces[f] && force_at(f)->hooks.apply)
            force_at(f)->hooks.apply(self->forces[f], dt);
    timing_charge(&self->timing, STAGE_ADHESION);
}

void simulation_find_forces(Simulation *simulation, double dt) {
    const bool lends = simulation->rigid && simulation->method.subgrid;
    cells_take_sheets(&simulation->cells, simulation->cells.position);
    membranes_find_forces(&simulation->membranes);
    timing_charge(&simulation->timing, dt > 0 ? STAGE_FORCES : STAGE_OUTPUT);
    if (lends)
        rigid_lend_loads(simulation->rigid, true);
    if (simulation->near)
        near_field_apply(simulation->near);
    if (lends)
        rigid_lend_loads(simulation->rigid, false);
    timing_charge(&simulation->timing, dt > 0 ? STAGE_GUARDS : STAGE_OUTPUT);
}

/* A wall on springs moves with the fluid. */
static int moving_wall_points(const Simulation *self) {
    return wall_is_rigid(&self->problem->wall) ? 0 : self->wall.count;
}

/* The sites come first on the route, and such a wall next. */
static void route_forces(Simulation *self) {
    const Cells *cells = &self->cells;
    route_clear(&self->route);
    EACH_MEMBER(cells, member) {
        if (cell_is_rigid(member->cell))
            continue;
        for (int i = 0; cells->passages[member->index].opening && i < member->cell->sites.data; i++)
            member->force[i] *= (real)cells_coupling(cells, member->index, member->position[i]);
        route_add_quads(&self->route, member->sheet.origin, member->sheet.point, member->force,
                        member->cell->sites.data);
    }
    timing_charge(&self->timing, STAGE_SPREAD);
    for (int f = 0; f < FORCES; f++)
        if (self->forces[f] && force_at(f)->hooks.spread) {
            force_at(f)->hooks.spread(self->forces[f]);
            timing_charge(&self->timing, FORCE_STAGES[f]);
        }
}

/* The rigid surfaces come last, when the ranks have had to wait for each other anyway. */
static void spread(Simulation *self) {
    Fluid *fluid = self->fluid;
    const Sharpener *sharpener = &self->sharpener;
    route_forces(self);
    fluid_clear_force(fluid);
    if (sharpener->fluid)
        sharpen_clear(sharpener);
    if (sharpener->fluid && method_sharpens(&self->method)) {
        route_spread(&self->route, sharpener->smeared);
    } else {
        route_spread(&self->route, fluid->force);
        fluid_fold_force(fluid);
    }
    timing_charge(&self->timing, STAGE_SPREAD);
    if (self->rigid)
        rigid_spread(self->rigid);
    timing_charge(&self->timing, STAGE_WALL);
    if (sharpener->fluid)
        sharpen_add(sharpener);
    if (self->balanced)
        fluid_balance_force(fluid);
    if (self->watch_force)
        self->largest_force = fluid_largest(fluid, fluid->force, &self->largest_force_at);
    timing_charge(&self->timing, STAGE_SPREAD);
}

static void hold_rigid(Simulation *self, FluidStage stage) {
    timing_charge(&self->timing, STAGE_FLUID);
    if (self->rigid)
        rigid_hold(self->rigid, &stage);
    timing_charge(&self->timing, STAGE_WALL);
}

static void interpolate(Simulation *self, VectorField velocity) {
    int64_t first = 0;
    route_interpolate(&self->route, velocity);
    EACH_MEMBER(&self->cells, member) {
        const int count = cell_is_rigid(member->cell) ? 0 : member->cell->sites.data;
        route_collect(&self->route, first, count, member->velocity);
        for (int i = 0; i < count; i++)
            member->velocity[i] = vec_add(member->velocity[i], quad_vec(member->slip[i]));
        first += count;
    }
    route_collect(&self->route, first, moving_wall_points(self), self->state.wall_velocity);
    passage_carry(&self->cells, self->state.inflow);
    timing_charge(&self->timing, STAGE_INTERPOLATE);
}

void simulation_take_velocities(Simulation *simulation) {
    const Cells *cells = &simulation->cells;
    Route *route = &simulation->route;
    const int wall_points = moving_wall_points(simulation);
    passage_find(cells);
    route_clear(route);
    route_add_points(route, cells->position, NULL, cells->site_count);
    route_add_points(route, simulation->wall.position, NULL, wall_points);
    route_send(route);
    route_interpolate(route, simulation->fluid->velocity);
    route_collect(route, 0, cells->site_count, cells->velocity);
    route_collect(route, cells->site_count, wall_points, simulation->state.wall_velocity);
    passage_carry(cells, simulation->state.inflow);
    if (simulation->rigid)
        rigid_fit_velocities(simulation->rigid);
}

/* The first stage of a step starts its rigid surfaces, once they have all that is applied to them.
 */
static void apply_forces(Simulation *self, double dt, bool is_first) {
    simulation_find_forces(self, dt);
    if (self->near)
        near_field_keep_pressures(self->near);
    membranes_balance_pressure(&self->membranes);
    timing_charge(&self->timing, STAGE_FORCES);
    if (self->rigid && is_first)
        rigid_begin(self->rigid);
    timing_charge(&self->timing, STAGE_WALL);
    spread(self);
}

static void constrain(Simulation *self, double dt, bool rigid_moves) {
    const NearField *near = self->near;
    Constraints *list = &self->joint.constraints;
    nearby_cells_share_motion(&near->nearby);
    list->count = 0;
    contact_list(&near->contact, dt, list);
    for (int f = 0; f < FORCES; f++)
        if (self->forces[f] && force_at(f)->hooks.constrain)
            force_at(f)->hooks.constrain(self->forces[f], &near->nearby, list);
    joint_solve(&self->joint, &near->nearby, dt, rigid_moves);
    contact_keep(&near->contact, list);
    for (int f = 0; f < FORCES; f++)
        if (self->forces[f] && force_at(f)->hooks.keep)
            force_at(f)->hooks.keep(self->forces[f], list);
}

/* Rigid cells move once, at the step's end. */
static void move(Simulation *self, double dt, const Vec *offset, double since, bool is_last) {
    State *state = &self->state;
    membranes_follow_fluid(&self->membranes, dt);
    if (self->rigid)
        rigid_follow_fluid(self->rigid);
    timing_charge(&self->timing, STAGE_MEMBRANES);
    if (self->near)
        constrain(self, dt, is_last);
    timing_charge(&self->timing, STAGE_GUARDS);
    membranes_move(&self->membranes, dt);
    for (int i = 0; i < moving_wall_points(self); i++)
        state->wall_offset[i] = vec_step(offset[i], since, state->wall_velocity[i]);
    timing_charge(&self->timing, STAGE_MEMBRANES);
}

static void euler_step(Simulation *self, double dt) {
    apply_forces(self, dt, true);
    fluid_euler_step(self->fluid, dt);
    hold_rigid(self, (FluidStage){dt, 1, self->fluid->velocity});
    interpolate(self, self->fluid->velocity);
    move(self, dt, self->state.wall_offset, dt, true);
}

/* velocity = s velocity + t first, on the flexible cells. */
static void blend_velocities(const Cells *cells, double s, double t, const Vec *first) {
    EACH_MEMBER(cells, member)
        for (int i = 0; !cell_is_rigid(member->cell) && i < member->cell->sites.data; i++)
            member->velocity[i] = vec_step(vec_scale(s, member->velocity[i]), t,
                                           first[cells_first_site(cells, member) + i]);
}

/* Peskin's two stages, but each moves the bodies with its newest velocity. The cells go on from the
 * middle, at the velocity that makes the whole step's that of the second stage. */
static void two_stage_step(Simulation *self, double dt) {
    const Cells *cells = &self->cells;
    Vec *first = NEW(Vec, cells->site_count);
    for (int i = 0; i < self->wall.count; i++)
        self->start_offset[i] = self->state.wall_offset[i];

    apply_forces(self, dt / 2, true);
    fluid_first_stage(self->fluid, dt);
    hold_rigid(self, (FluidStage){dt / 2, 1, self->fluid->middle});
    interpolate(self, self->fluid->middle);
    move(self, dt / 2, self->start_offset, dt / 2, false);
    for (int i = 0; i < cells->site_count; i++)
        first[i] = cells->velocity[i];

    apply_forces(self, dt / 2, false);
    fluid_second_stage(self->fluid, dt);
    drive_walls_at(&self->drive, self->state.time + dt);
    hold_rigid(self, (FluidStage){dt / 2, 2, self->fluid->velocity});
    interpolate(self, self->fluid->velocity);
    blend_velocities(cells, 2, -1, first);
    move(self, dt / 2, self->start_offset, dt, true);
    blend_velocities(cells, 0.5, 0.5, first);
    free(first);
}

static void count_guards(Simulation *self, double dt) {
    State *state = &self->state;
    /* An older checkpoint has no clocks, so they start here. */
    if (state->time_in_frame == 0)
        simulation_restart_clocks(self, false);
    EACH_MEMBER(&self->cells, member) {
        const int m = member->index;
        const bool acts[GUARDS] = {[GUARD_CONTACT] = self->near && self->near->is_pressed[m],
                                   [GUARD_VOLUME] = method_has_guard(&self->method, GUARD_VOLUME) &&
                                                    !cell_is_rigid(member->cell)};
        for (int g = 0; g < GUARDS; g++) {
            state->acted_in_frame[g][m] += acts[g] * dt;
            state->acted_in_run[g][m] += acts[g] * dt;
        }
        state->time_present[m] += dt;
    }
    state->time_in_frame += dt;
    state->time_in_run += dt;
}

void simulation_step(Simulation *simulation, double dt) {
    const Cells *cells = &simulation->cells;
    const bool estimates = simulation->method.dt == 0;
    for (int i = 0; estimates && i < cells->site_count; i++)
        simulation->start_velocity[i] = cells->velocity[i];
    timing_charge(&simulation->timing, STAGE_CONTROL);
    drive_step(&simulation->drive, &simulation->state, dt);
    ports_step(&simulation->ports, &simulation->state, dt);
    traffic_step(simulation, dt);
    passage_find(cells);
    timing_charge(&simulation->timing, STAGE_FLUID);
    find_adhesion(simulation, dt);
    if (simulation->method.scheme == SCHEME_EULER)
        euler_step(simulation, dt);
    else
        two_stage_step(simulation, dt);
    if (simulation->rigid)
        rigid_finish(simulation->rigid, dt);
    timing_charge(&simulation->timing, STAGE_WALL);

    count_guards(simulation, dt);
    if (estimates)
        step_error_add(cells, simulation->start_velocity, dt, simulation->state.cycle_error);
    timing_charge(&simulation->timing, STAGE_CONTROL);
    simulation->state.time += dt;
    simulation->timing.steps++;
    simulation->timing.simulated += dt;
}
