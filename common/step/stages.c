#include "step/stages.h"

#include "adhesion/activation.h"
#include "base/memory.h"
#include "forces/gravity.h"
#include "openings/passage.h"
#include "reference/wall_springs.h"
#include "step/step_error.h"
#include "step/stress_dose.h"

void step_set_driving(Simulation *self, double dt) {
    for (int i = 0; self->method.dt == 0 && i < self->cells.site_count; i++)
        self->start_velocity[i] = self->cells.velocity[i];
    timing_charge(&self->timing, TIMER_CONTROL);
    drive_shear(&self->drive, &self->state, &self->cells, dt);
    drive_place_images(&self->drive, &self->state, 0);
    drive_step(&self->drive, &self->state, dt);
    opening_flows_step(&self->openings, &self->state, dt);
    cell_exchange_step(&self->exchange, dt);
    passage_find(&self->cells);
    timing_charge(&self->timing, TIMER_FLUID);
}

void step_update_adhesion(Simulation *self, double dt) {
    if (self->cells.applied)
        CLEAR(self->cells.applied, self->cells.site_count);
    if (self->aggregation)
        aggregation_apply(self->aggregation);
    if (self->adhesion)
        bond_forces_apply(self->adhesion, dt);
    timing_charge(&self->timing, TIMER_ADHESION);
}

static void find_membrane_forces(Simulation *self) {
    cells_update_meshes(&self->cells, self->cells.position);
    membranes_find_forces(&self->membranes);
    gravity_add_forces(&self->cells);
}

/* A rigid cell's load adds sub-grid slip to nearby surfaces, as a membrane's force does. */
static void add_films_and_contact(Simulation *self) {
    const bool has_loads = self->rigid && self->method.subgrid;
    if (has_loads)
        rigid_expose_loads(self->rigid, true);
    if (self->near)
        near_field_apply(self->near);
    if (has_loads)
        rigid_expose_loads(self->rigid, false);
}

void stages_preview_forces(Simulation *self) {
    find_membrane_forces(self);
    add_films_and_contact(self);
}

void stage_find_membrane_forces(Simulation *self) {
    find_membrane_forces(self);
    timing_charge(&self->timing, TIMER_FORCES);
}

void stage_add_films_and_contact(Simulation *self) {
    add_films_and_contact(self);
    if (self->near)
        near_field_store_pressures(self->near);
    timing_charge(&self->timing, TIMER_GUARDS);
    membranes_balance_pressure(&self->membranes);
    timing_charge(&self->timing, TIMER_FORCES);
}

/* The route holds the data sites, then a wall on springs, then the sample sites of --reference. */
static void route_forces(Simulation *self) {
    const Cells *cells = &self->cells;
    route_clear(&self->route);
    EACH_LOCAL_CELL(cells, local) {
        if (cell_is_rigid(local->cell))
            continue;
        for (int i = 0; cells->passages[local->index].opening && i < local->cell->sites.data; i++)
            local->force[i] *= (real)cells_coupling(cells, local->index, local->position[i]);
        route_add_quads(&self->route, local->mesh.origin, local->mesh.point, local->force,
                        local->cell->sites.data);
    }
    timing_charge(&self->timing, TIMER_SPREAD);
    if (wall_has_springs(&self->problem->wall))
        wall_springs_route(&self->wall, &self->state, &self->route);
    timing_charge(&self->timing, TIMER_WALL);
    paper_membranes_route(&self->paper_membranes, cells, &self->route);
    timing_charge(&self->timing, TIMER_FORCES);
}

/* Rigid surfaces are spread last, when the ranks have had to synchronise anyway. */
void stage_spread_forces(Simulation *self, Stage stage) {
    Fluid *fluid = self->fluid;
    const Sharpener *sharpener = &self->sharpener;
    if (self->rigid && stage.is_first)
        rigid_begin(self->rigid);
    timing_charge(&self->timing, TIMER_WALL);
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
    timing_charge(&self->timing, TIMER_SPREAD);
    if (self->rigid)
        rigid_spread(self->rigid);
    timing_charge(&self->timing, TIMER_WALL);
    if (sharpener->fluid)
        sharpen_add(sharpener);
    if (self->removes_mean_force)
        fluid_balance_force(fluid);
    else
        fluid_add_uniform_force(fluid, self->support);
    if (self->watch_force)
        self->largest_force = fluid_largest(fluid, fluid->force, &self->largest_force_at);
    timing_charge(&self->timing, TIMER_SPREAD);
}

/* The second stage extrapolates from its half step, which doubles the flow due to a force. */
static FluidStage fluid_stage(const Simulation *self, Stage stage) {
    return (FluidStage){stage.dt, stage.is_first ? 1 : 2,
                        stage.is_last ? self->fluid->velocity : self->fluid->middle};
}

void stage_advance_fluid(Simulation *self, Stage stage) {
    const double time = self->state.time + (stage.is_last ? stage.step : stage.dt);
    if (stage.is_first && stage.is_last) {
        fluid_euler_step(self->fluid, stage.step);
    } else if (stage.is_first) {
        fluid_first_stage(self->fluid, stage.step);
    } else {
        fluid_second_stage(self->fluid, stage.step);
        drive_walls_at(&self->drive, time);
    }
    drive_hold_flow(&self->drive, fluid_stage(self, stage), time);
    timing_charge(&self->timing, TIMER_FLUID);
}

void stage_enforce_no_slip(Simulation *self, Stage stage) {
    if (self->rigid)
        rigid_enforce_no_slip(self->rigid, fluid_stage(self, stage));
    timing_charge(&self->timing, TIMER_WALL);
}

/* velocity = s velocity + t first_stage_velocity, on the flexible cells. */
static void blend_velocities(const Simulation *self, double s, double t) {
    EACH_FLEXIBLE(&self->cells, local) {
        const Vec *first = self->first_stage_velocity + cells_first_site(&self->cells, local);
        for (int i = 0; i < local->cell->sites.data; i++)
            local->velocity[i] = vec_step(vec_scale(s, local->velocity[i]), t, first[i]);
    }
}

/* In the second stage the cells move on from the middle of the step, at the velocity that makes
 * their mean velocity over the step equal to the fluid's newest one. */
void stage_interpolate(Simulation *self, Stage stage) {
    int64_t first = 0;
    route_interpolate(&self->route, fluid_stage(self, stage).velocity);
    EACH_LOCAL_CELL(&self->cells, local) {
        const int count = cell_is_rigid(local->cell) ? 0 : local->cell->sites.data;
        route_collect(&self->route, first, count, self->fluid->domain.images.speed,
                      local->velocity);
        for (int i = 0; i < count; i++)
            local->velocity[i] = vec_add(local->velocity[i], quad_vec(local->slip[i]));
        first += count;
    }
    route_collect(&self->route, first, simulation_moving_wall_points(self), 0,
                  self->state.wall_velocity);
    passage_carry(&self->cells, self->state.inflow);
    if (!stage.is_first)
        blend_velocities(self, 2, -1);
    timing_charge(&self->timing, TIMER_INTERPOLATE);
}

void stage_solve_membranes(Simulation *self, Stage stage) {
    membranes_follow_fluid(&self->membranes, stage.dt);
    if (self->rigid)
        rigid_follow_fluid(self->rigid);
    timing_charge(&self->timing, TIMER_MEMBRANES);
}

void stage_solve_constraints(Simulation *self, Stage stage) {
    const NearField *near = self->near;
    Constraints *list = &self->joint.constraints;
    if (!near)
        return;
    nearby_cells_share_motion(&near->nearby);
    list->count = 0;
    contact_list(&near->contact, stage.dt, list);
    if (self->adhesion)
        bond_forces_list(self->adhesion, &near->nearby, list);
    joint_solve(&self->joint, &near->nearby, stage.dt, stage.is_last);
    contact_store(&near->contact, list);
    if (self->adhesion)
        bond_forces_store(self->adhesion, list);
    timing_charge(&self->timing, TIMER_GUARDS);
}

/* A wall on springs moves from its position at the start of the step. */
static void move_wall(Simulation *self, Stage stage) {
    State *state = &self->state;
    for (int i = 0; i < simulation_moving_wall_points(self); i++) {
        if (stage.is_first)
            self->start_offset[i] = state->wall_offset[i];
        state->wall_offset[i] = vec_step(
            self->start_offset[i], stage.is_last ? stage.step : stage.dt, state->wall_velocity[i]);
    }
}

/* Rigid cells move once, in the last stage. */
void stage_move_bodies(Simulation *self, Stage stage) {
    membranes_move(&self->membranes, stage.dt);
    if (!stage.is_last)
        drive_place_images(&self->drive, &self->state, stage.dt);
    move_wall(self, stage);
    for (int i = 0; !stage.is_last && i < self->cells.site_count; i++)
        self->first_stage_velocity[i] = self->cells.velocity[i];
    if (!stage.is_first)
        blend_velocities(self, 0.5, 0.5);
    timing_charge(&self->timing, TIMER_MEMBRANES);
    if (self->rigid && stage.is_last)
        rigid_finish(self->rigid, stage.step);
    timing_charge(&self->timing, TIMER_WALL);
}

static void count_guards(Simulation *self, double dt) {
    State *state = &self->state;
    /* A checkpoint of an older format lacks the guards' times, so they are initialised here. */
    if (state->time_in_frame == 0)
        simulation_restart_clocks(self, false);
    EACH_LOCAL_CELL(&self->cells, local) {
        const int m = local->index;
        const bool acts[GUARDS] = {[GUARD_CONTACT] = self->near && self->near->is_pressed[m],
                                   [GUARD_VOLUME] = method_has_guard(&self->method, GUARD_VOLUME) &&
                                                    !cell_is_rigid(local->cell)};
        for (int g = 0; g < GUARDS; g++) {
            state->acted_in_frame[g][m] += acts[g] * dt;
            state->acted_in_run[g][m] += acts[g] * dt;
        }
        state->time_present[m] += dt;
    }
    state->time_in_frame += dt;
    state->time_in_run += dt;
}

void step_finish(Simulation *self, double dt) {
    stress_dose_step(self, dt);
    drive_finish(&self->drive, &self->state, dt);
    count_guards(self, dt);
    if (self->method.dt == 0)
        step_error_add(&self->cells, self->start_velocity, dt, self->state.cycle_error);
    timing_charge(&self->timing, TIMER_CONTROL);
    self->state.time += dt;
    self->timing.steps++;
    self->timing.simulated += dt;
}

void step_chemistry(Simulation *self, double dt) {
    if (self->solutes)
        solutes_step(self->solutes, dt);
    if (self->problem->activates)
        activation_step(&self->cells, &self->state, solutes_agonist(self->solutes), dt);
    timing_charge(&self->timing, TIMER_CHEMISTRY);
}
