#include "step/simulation.h"

#include "base/memory.h"
#include "fluid/held_flow.h"
#include "forces/gravity.h"
#include "openings/passage.h"
#include "step/blood_side.h"
#include "step/load_balance.h"
#include "step/storage.h"

static bool is_balanced(const Problem *problem) {
    for (int c = 0; c < problem->cell_count; c++)
        if (vec_norm(problem->cells[c].body_force) > 0 || problem->cells[c].motion == MOTION_FIXED)
            return false;
    return problem->domain.periodic && problem->wall.count == 0;
}

/* The height up to which forces pass the filter of fluid/sharpen.h. */
static double sharpened_height(const Simulation *self) {
    const Problem *problem = self->problem;
    if ((method_sharpens(&self->method) &&
         (problem->cell_count > 0 || !wall_is_rigid(&problem->wall))) ||
        problem_cells_with(problem, MOTION_FLEXIBLE) < problem->cell_count)
        return domain_size(&problem->domain).y;
    return bounds_of(problem->wall.anchor, problem->wall.count).high.y;
}

/* In radians per grid spacing. A rigid surface meets the no-slip condition within each step, so the
 * box's walls must not lag either; nor may they at the long steps of implicit membranes. Among
 * flexible cells only the waves with k h below this are solved exactly, since a film or a bond
 * would make them oscillate. Shorter waves lag by about a step. */
static const double EXACT_WAVE_LIMIT = 1;

static double exact_wave_number(const Problem *problem, const Method *method) {
    if (method_lags_walls(method) || !(problem->cell_count > 0 || problem_has_rigid(problem)))
        return 0;
    return problem_cells_with(problem, MOTION_FLEXIBLE) > 0
               ? EXACT_WAVE_LIMIT / problem->domain.spacing
               : INFINITY;
}

static void open_fluid(Simulation *self) {
    const Problem *problem = self->problem;
    Fluid *fluid = self->fluid = fluid_new(&problem->domain);
    self->drive = (Drive){&problem->domain, fluid, self->method.scheme};
    fluid->direct.exact_below = exact_wave_number(problem, &self->method);
    if (self->method.tolerance > 0)
        fluid->pcg = pcg_new(&fluid->grid, &fluid->domain, self->method.tolerance);
    if ((method_sharpens(&self->method) && problem->cell_count + problem->wall.count > 0) ||
        problem_has_rigid(problem))
        self->sharpener = sharpen_new(fluid, kernel_sharpening(kernel_uniform(self->method.kernel)),
                                      sharpened_height(self));
    self->route = route_new(&fluid->grid, self->method.kernel);
}

static const Subgrid *subgrid_of(const Simulation *self) {
    return self->method.subgrid ? &self->subgrid : NULL;
}

static void open_cells(Simulation *self, const Frame *start) {
    const Problem *problem = self->problem;
    State *state = &self->state;
    Cells *cells = &self->cells;
    *cells = cells_new(problem, self->partition,
                       (SiteArrays){state->position, state->velocity, state->at_refresh});
    cells->images = &self->fluid->domain.images;
    cells->refresh_offset = &state->refresh_offset;
    self->membranes =
        membranes_open(cells, state, &self->method, subgrid_of(self), self->cache, start);
    self->joint = joint_solve_new(&self->membranes);
    self->start_velocity = NEW(Vec, cells->site_count);
    if (self->method.scheme == SCHEME_RK2)
        self->first_stage_velocity = NEW(Vec, cells->site_count);
    self->refreshed = false;
    if (self->method.reference && cells->with[MOTION_FLEXIBLE] > 0)
        self->paper_membranes = batches_new(cells, self->cache, BATCHES_DENSE);
    self->aggregation = aggregation_open(cells, self->method.contact_range);
    self->adhesion = bond_forces_open(cells, state, self->near ? &self->near->map : NULL, start,
                                      self->method.seed);
    if (self->aggregation || self->adhesion || cells->with[MOTION_FLEXIBLE] < problem->cell_count)
        cells->applied = NEW(Vec, cells->site_count);
}

static void close_cells(Simulation *self) {
    batches_free(&self->paper_membranes);
    aggregation_close(self->aggregation);
    bond_forces_close(self->adhesion);
    joint_solve_free(&self->joint);
    membranes_close(&self->membranes);
    cells_free(&self->cells);
    FREE_ALL(self->start_velocity, self->first_stage_velocity);
}

/* A frame stores only the magnitude of each contact pressure, so it is applied along -normal. */
static void restore_contact_loads(Simulation *self, const Frame *start) {
    Cells *cells = &self->cells;
    cells_update_meshes(cells, cells->position);
    EACH_LOCAL_CELL(cells, local)
        for (int i = 0, site = cells_first_site(cells, local); i < local->cell->sites.data;
             i++, site++)
            self->state.contact_load[site] =
                vec_scale(-start->contact_pressure[site], quad_vec(local->mesh.normal[i]));
}

/* Interpolates the fluid's velocity to the bodies, as at the end of a step. */
static void set_start_velocities(Simulation *simulation) {
    const Cells *cells = &simulation->cells;
    Route *route = &simulation->route;
    const int wall_points = simulation_moving_wall_points(simulation);
    drive_place_images(&simulation->drive, &simulation->state, 0);
    passage_find(cells);
    route_clear(route);
    route_add_points(route, cells->position, NULL, cells->site_count);
    route_add_points(route, simulation->wall.position, NULL, wall_points);
    route_send(route);
    route_interpolate(route, simulation->fluid->velocity);
    route_collect(route, 0, cells->site_count, cells->images->speed, cells->velocity);
    route_collect(route, cells->site_count, wall_points, 0, simulation->state.wall_velocity);
    passage_carry(cells, simulation->state.inflow);
    if (simulation->rigid)
        rigid_fit_velocities(simulation->rigid);
}

Simulation *simulation_new(Scene *scene, Reader *file, Partition *partition, const Method *method,
                           OperatorCache *cache) {
    Simulation *self = NEW(Simulation, 1);
    Problem *problem = &scene->problem;
    const bool at_rest = !scene->state.in_motion;
    *self = (Simulation){problem,
                         *method,
                         cache,
                         partition,
                         .removes_mean_force = is_balanced(problem),
                         .support = gravity_support(problem)};
    if (method->subgrid && problem->cell_count > 0)
        self->subgrid = subgrid_new(method->kernel, &problem->domain);
    for (int c = 0; c < problem->cell_count; c++)
        if (method->reference)
            operator_cache_share(cache, problem->cells[c].sites, OPERATOR_DENSE);
        else if (!cell_is_rigid(&problem->cells[c]))
            operator_cache_share(cache, operator_stencils_key(problem->cells[c].sites.data),
                                 OPERATOR_STENCILS);
    open_fluid(self);
    if (at_rest)
        scene_set_in_motion(scene);
    storage_load(self, scene, file);
    const double earlier_drag = scene->frame.wall_drag;

    load_balance_start(partition, &self->state);
    self->wall = wall_points_new(&problem->wall, partition->wall_owner);
    const Frame *start = at_rest ? &scene->frame : NULL;
    self->near = near_field_open(problem, &self->method, subgrid_of(self), &self->wall,
                                 &self->state, &self->fluid->domain);
    self->boundaries = self->near ? &self->near->map.boundaries : &self->own_boundaries;
    if (!self->near && problem->cell_count > 0)
        self->own_boundaries = boundaries_new(problem);
    open_cells(self, start);
    if (start && self->near)
        restore_contact_loads(self, start);
    self->start_offset = NEW(Vec, self->wall.count);
    self->exchange = cell_exchange_start(problem, partition, &self->cells, &self->state, start);
    self->network = pipe_network_new(problem);
    self->openings = opening_flows_new(self->network, self->fluid, &self->wall);
    self->rigid = rigid_open(&self->cells, &self->wall, self->network, &self->state,
                             &self->sharpener, &self->method, earlier_drag);
    blood_side_mark(self);
    if (problem->domain.holds_flow)
        self->fluid->held = held_flow_new(self->fluid);
    if (at_rest)
        set_start_velocities(self);
    self->solutes = solutes_open(
        (Carrier){&self->state, &self->cells, self->fluid, &self->openings}, &scene->frame, file);
    frame_free(&scene->frame);
    return self;
}

void simulation_free(Simulation *simulation) {
    solutes_close(simulation->solutes);
    boundaries_free(&simulation->own_boundaries);
    rigid_close(simulation->rigid);
    close_cells(simulation);
    sharpen_free(&simulation->sharpener);
    wall_points_free(&simulation->wall);
    near_field_close(simulation->near);
    route_free(&simulation->route);
    free(simulation->start_offset);
    state_free(&simulation->state);
    fluid_free(simulation->fluid);
    opening_flows_free(&simulation->openings);
    pipe_network_free(simulation->network);
    free(simulation);
}

void simulation_tune(Simulation *simulation, double dt) {
    if (dt == simulation->dt)
        return;
    simulation->dt = dt;
    /* A resumed run must find the same mobilities, so they are found without an offset. */
    simulation->fluid->domain.images.offset = 0;
    if (simulation->rigid)
        rigid_tune(simulation->rigid, dt);
}

static void reopen_cells(Simulation *self) {
    const double passes = self->joint.passes;
    close_cells(self);
    open_cells(self, NULL);
    self->joint.passes = passes;
    if (self->cells.with[MOTION_FLEXIBLE] == self->problem->cell_count)
        return;
    rigid_change_cells(self->rigid, &self->cells);
    rigid_tune(self->rigid, self->dt);
}

bool simulation_migrate(Simulation *simulation) {
    const bool exchanged = cell_exchange_update(&simulation->exchange);
    if (exchanged) {
        load_balance_after_exchange(simulation->partition, &simulation->fluid->grid,
                                    &simulation->state);
        reopen_cells(simulation);
    }
    if (!load_balance_update(simulation->partition, &simulation->cells, &simulation->fluid->grid,
                             &simulation->state))
        return exchanged;
    reopen_cells(simulation);
    simulation->timing.migrations++;
    return true;
}

void simulation_refresh(Simulation *simulation, bool at_present) {
    Cells *cells = &simulation->cells;
    if (at_present) {
        cells_take_positions(cells);
        simulation->state.refresh_offset = simulation->state.image_offset;
    }
    cells_update_meshes(cells, cells->at_refresh);
    if (simulation->near)
        near_field_refresh(simulation->near, cells);
    if (simulation->aggregation || simulation->adhesion)
        cells_measure(cells);
    simulation->refreshed = true;
    timing_charge(&simulation->timing, TIMER_REFRESH);
}

void simulation_prepare(Simulation *simulation, bool starts_cycle) {
    if (simulation->aggregation)
        aggregation_refresh(simulation->aggregation);
    if (simulation->adhesion)
        adhesion_refresh(simulation->adhesion, starts_cycle);
    timing_charge(&simulation->timing, TIMER_ADHESION);
}

void simulation_restart_clocks(Simulation *simulation, bool whole_run) {
    State *state = &simulation->state;
    state->time_in_frame = 0;
    state->time_in_run = whole_run ? 0 : state->time_in_run;
    for (int m = 0; whole_run && m < simulation->cells.count; m++)
        state->time_present[m] = 0;
    for (int g = 0; g < GUARDS; g++)
        for (int m = 0; m < simulation->cells.count; m++) {
            state->acted_in_frame[g][m] = 0;
            state->acted_in_run[g][m] = whole_run ? 0 : state->acted_in_run[g][m];
        }
}

void simulation_forget_failures(Simulation *simulation) {
    simulation->membranes.failed = -1;
    if (simulation->rigid)
        simulation->rigid->failed = false;
}
