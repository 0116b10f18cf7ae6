#include "step/simulation.h"

#include <float.h>

#include "base/memory.h"
#include "fluid/means.h"
#include "scene/compact.h"
#include "step/blood_side.h"
#include "step/deal.h"
#include "step/storage.h"
#include "step/traffic.h"

static bool is_balanced(const Problem *problem) {
    for (int c = 0; c < problem->cell_count; c++)
        if (vec_norm(problem->cells[c].body_force) > 0 || problem->cells[c].motion == MOTION_FIXED)
            return false;
    return problem->domain.periodic && problem->wall.count == 0;
}

/* The height up to which forces are sharpened. */
static double sharpened_height(const Simulation *self) {
    const Problem *problem = self->problem;
    if ((method_sharpens(&self->method) &&
         (problem->cell_count > 0 || !wall_is_rigid(&problem->wall))) ||
        problem_cells_with(problem, MOTION_FLEXIBLE) < problem->cell_count)
        return domain_size(&problem->domain).y;
    return bounds_of(problem->wall.anchor, problem->wall.count).high.y;
}

/* A rigid surface is held anew in each step, so the box's walls must be too; and so must they at
 * the long steps of implicit membranes. Among flexible cells the waves with k h below this need
 * that, or a film or a bond would set them ringing. The others lag by about a step. */
static const double LONG_WAVES = 1;

static double exact_wave_number(const Problem *problem, const Method *method) {
    if (method_lags_walls(method) || !(problem->cell_count > 0 || problem_has_rigid(problem)))
        return 0;
    return problem_cells_with(problem, MOTION_FLEXIBLE) > 0 ? LONG_WAVES / problem->domain.spacing
                                                            : INFINITY;
}

static void open_fluid(Simulation *self) {
    const Problem *problem = self->problem;
    Fluid *fluid = self->fluid = fluid_new(&problem->domain);
    self->drive = drive_new(problem, fluid, self->method.scheme);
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
    *cells = cells_new(problem, self->division,
                       (SiteArrays){state->position, state->velocity, state->at_refresh});
    self->membranes =
        membranes_open(cells, state, &self->method, subgrid_of(self), self->cache, start);
    self->joint = joint_solve_new(&self->membranes);
    self->start_velocity = NEW(Vec, cells->site_count);
    self->refreshed = false;

    const Bodies bodies = {problem,
                           &self->method,
                           start,
                           state,
                           cells,
                           &self->wall,
                           self->near ? &self->near->map : NULL,
                           self->cache,
                           &self->route};
    bool applies = cells->with[MOTION_FLEXIBLE] < problem->cell_count;
    for (int f = 0; f < FORCES; f++) {
        self->forces[f] = force_at(f)->open(&bodies);
        applies |= self->forces[f] && force_at(f)->hooks.apply;
    }
    cells->applied = applies ? NEW(Vec, cells->site_count) : NULL;
}

static void close_cells(Simulation *self) {
    for (int f = 0; f < FORCES; f++)
        if (self->forces[f])
            force_at(f)->close(self->forces[f]);
    joint_solve_free(&self->joint);
    membranes_close(&self->membranes);
    cells_free(&self->cells);
    free(self->start_velocity);
}

/* A frame has only the size of each contact's pressure, which pushes its site inwards. */
static void recall_contact(Simulation *self, const Frame *start) {
    Cells *cells = &self->cells;
    cells_take_sheets(cells, cells->position);
    EACH_MEMBER(cells, member)
        for (int i = 0, site = cells_first_site(cells, member); i < member->cell->sites.data;
             i++, site++)
            self->state.contact_load[site] =
                vec_scale(-start->contact_pressure[site], quad_vec(member->sheet.normal[i]));
}

Simulation *simulation_new(Scene *scene, Reader *file, Division *division, const Method *method,
                           OperatorCache *cache) {
    Simulation *self = NEW(Simulation, 1);
    Problem *problem = &scene->problem;
    const bool at_rest = !scene->state.in_motion;
    *self = (Simulation){problem, *method, cache, division, .balanced = is_balanced(problem)};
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

    deal_start(division, &self->state);
    self->wall = wall_points_new(&problem->wall, division->wall_owner);
    const Frame *start = at_rest ? &scene->frame : NULL;
    self->near = near_field_open(problem, &self->method, subgrid_of(self), &self->wall,
                                 &self->state, &self->fluid->domain);
    open_cells(self, start);
    if (start && self->near)
        recall_contact(self, start);
    self->start_offset = NEW(Vec, self->wall.count);
    traffic_start(self, start);
    frame_free(&scene->frame);
    self->conduits = conduits_new(problem);
    self->ports = ports_new(self->conduits, self->fluid, &self->wall);
    self->rigid = rigid_open(&self->cells, &self->wall, self->conduits, &self->state,
                             &self->sharpener, &self->method, earlier_drag);
    blood_side_mark(self);
    if (at_rest)
        simulation_take_velocities(self);
    return self;
}

void simulation_free(Simulation *simulation) {
    rigid_close(simulation->rigid);
    close_cells(simulation);
    sharpen_free(&simulation->sharpener);
    wall_points_free(&simulation->wall);
    near_field_close(simulation->near);
    route_free(&simulation->route);
    free(simulation->start_offset);
    state_free(&simulation->state);
    fluid_free(simulation->fluid);
    ports_free(&simulation->ports);
    conduits_free(simulation->conduits);
    free(simulation);
}

void simulation_tune(Simulation *simulation, double dt) {
    if (dt == simulation->dt)
        return;
    simulation->dt = dt;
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
    const bool exchanged = traffic_exchange(simulation);
    if (exchanged)
        reopen_cells(simulation);
    if (!deal_again(simulation->division, &simulation->cells, &simulation->fluid->grid,
                    &simulation->state))
        return exchanged;
    reopen_cells(simulation);
    simulation->timing.migrations++;
    return true;
}

/* The forces are those that the next step would give the fluid. Those of adhesion follow from the
 * rest of the frame. */
static void describe_cells(Simulation *self, Frame *frame) {
    const Cells *cells = &self->cells;
    if (self->problem->cell_count == 0 || self->method.reference)
        return;
    if (!self->refreshed)
        simulation_refresh(self, false);
    if (cells->applied)
        CLEAR(cells->applied, cells->site_count);
    simulation_find_forces(self, 0);
    membranes_describe(&self->membranes, frame);
    for (int m = 0; m < cells->count; m++)
        frame->contact_energy[m] = self->near ? self->near->energy[m] : 0;
    for (int i = 0; i < cells->site_count; i++)
        frame->contact_pressure[i] =
            vec_norm(vec_add(self->state.contact_load[i], self->state.second_contact_load[i]));
}

void simulation_describe(Simulation *simulation, Frame *frame) {
    const State *state = &simulation->state;
    frame_resize(frame, simulation->division->own);
    frame->time = state->time;
    frame->guards = simulation->method.guards;
    frame->subgrid = simulation->method.subgrid;
    frame->contact_range = simulation->method.contact_range;
    for (int i = 0; i < simulation->cells.site_count; i++) {
        frame->position[i] = state->position[i];
        frame->velocity[i] = state->velocity[i];
    }
    for (int g = 0; g < GUARDS; g++)
        for (int m = 0; m < simulation->cells.count; m++)
            frame->guard_share[g][m] =
                state->acted_in_frame[g][m] / fmax(state->time_in_frame, DBL_MIN);
    frame_forget_stresses(frame, true);
    describe_cells(simulation, frame);
    compact_pack(simulation->problem, simulation->division, frame);
    drive_describe(&simulation->drive, state, frame);
    means_describe(simulation->fluid, frame);
    ports_describe(&simulation->ports, state, frame);
    traffic_describe(simulation, frame);
    for (int f = 0; f < FORCES; f++)
        if (simulation->forces[f] && force_at(f)->hooks.describe)
            force_at(f)->hooks.describe(simulation->forces[f], frame);
    if (simulation->rigid)
        rigid_describe(simulation->rigid, frame);
}

void simulation_restart_clocks(Simulation *simulation, bool run) {
    State *state = &simulation->state;
    state->time_in_frame = 0;
    state->time_in_run = run ? 0 : state->time_in_run;
    for (int m = 0; run && m < simulation->cells.count; m++)
        state->time_present[m] = 0;
    for (int g = 0; g < GUARDS; g++)
        for (int m = 0; m < simulation->cells.count; m++) {
            state->acted_in_frame[g][m] = 0;
            state->acted_in_run[g][m] = run ? 0 : state->acted_in_run[g][m];
        }
}

void simulation_forget_failures(Simulation *simulation) {
    simulation->membranes.failed = -1;
    if (simulation->rigid)
        simulation->rigid->failed = false;
}
