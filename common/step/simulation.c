#include "step/simulation.h"

#include "base/memory.h"
#include "control/step_control.h"
#include "control/timestep.h"
#include "coupling/indicator.h"
#include "fluid/fields.h"

static void route_load(void *context, const BlockLoad *block) {
    Simulation *self = context;
    route_add_block(&self->forces, block->origin, block->load.position, block->load.force);
    if (block->cell->viscosity_ratio == 1)
        return;
    const real level = (real)(sqrt(block->cell->viscosity_ratio) - 1);
    real step[3][BLOCK] = {{0}};
    for (int i = 0; i < BLOCK; i++)
        step[1][i] = -level * block->load.projected_area[i];
    route_add_block(&self->interiors, block->origin, block->load.position,
                    (const real(*)[BLOCK])step);
}

static void membrane_forces(Simulation *self) {
    Cells *cells = &self->cells;
    if (self->method.reference) {
        if (memcmp(cells->base, cells->position, (size_t)cells->site_count * sizeof(Vec)) != 0) {
            cells_renew_base(cells);
            cells_refresh(cells);
        }
        timing_charge(&self->timing, STAGE_REFRESH);
    }
    for (int b = 0; b < cells->batches.count; b++)
        batch_loads(&cells->batches.batches[b], AT_SAMPLE_SITES, self->lag, route_load, self);
    for (int t = 0; t < self->contact.touching_count; t++) {
        const int site = self->contact.touching[t];
        route_add_points(&self->forces, cells->position + site, self->contact.force + site, 1);
    }
    timing_charge(&self->timing, STAGE_FORCES);
}

static void wall_forces(Simulation *self) {
    Tether *tether = &self->tether;
    tether_forces(tether);
    route_add_points(&self->forces, tether->position, tether->force, tether->count);
    timing_charge(&self->timing, STAGE_WALL);
}

static void spread(Simulation *self) {
    Fluid *fluid = self->fluid;
    if (fluid->contrast.extra) {
        indicator_build(&self->interiors, &fluid->halo, fluid->contrast.extra);
        contrast_from_root(&fluid->grid, &fluid->contrast, fluid->domain.viscosity);
    }
    fluid_clear_force(self->fluid);
    route_spread(&self->forces, self->fluid->force);
    fluid_fold_force(self->fluid);
    if (self->balanced)
        fluid_balance_force(fluid);
    if (self->watch_force)
        self->largest_force =
            fluid_largest(self->fluid, self->fluid->force, &self->largest_force_at);
    timing_charge(&self->timing, STAGE_SPREAD);
}

/* Velocities will be needed at the places that the forces come from. */
static void send_sites(Simulation *self) {
    route_clear(&self->sites);
    route_add_points(&self->sites, self->cells.position, NULL, self->cells.site_count);
    route_add_points(&self->sites, self->tether.position, NULL, self->tether.count);
    route_send(&self->sites);
    timing_charge(&self->timing, STAGE_INTERPOLATE);
}

/* The short stages with messages come first, while the ranks are still in step. */
static void apply_forces(Simulation *self) {
    route_clear(&self->forces);
    route_clear(&self->interiors);
    wall_forces(self);
    send_sites(self);
    membrane_forces(self);
    spread(self);
}

static void interpolate(Simulation *self, VectorField velocity) {
    Cells *cells = &self->cells;
    timing_charge(&self->timing, STAGE_FLUID);
    route_interpolate(&self->sites, velocity);
    route_collect(&self->sites, 0, cells->site_count, cells->velocity);
    route_collect(&self->sites, cells->site_count, self->tether.count, self->tether.velocity);
    tether_slip(&self->tether);
}

static void move_points(Vec *to, const Vec *from, double dt, const Vec *velocity, int count) {
    for (int i = 0; i < count; i++)
        to[i] = vec_step(from[i], dt, velocity[i]);
}

static void move(Simulation *self, const Vec *position, const Vec *offset, double dt) {
    move_points(self->cells.position, position, dt, self->cells.velocity, self->cells.site_count);
    move_points(self->tether.offset, offset, dt, self->tether.velocity, self->tether.count);
    timing_charge(&self->timing, STAGE_INTERPOLATE);
}

static void euler_step(Simulation *self, double dt) {
    apply_forces(self);
    fluid_euler_step(self->fluid, dt);
    interpolate(self, self->fluid->velocity);
    move(self, self->cells.position, self->tether.offset, dt);
}

/* Peskin's two stages, but each moves the bodies with its newest velocity. */
static void two_stage_step(Simulation *self, double dt) {
    COPY(self->start_position, self->cells.position, self->cells.site_count);
    COPY(self->start_offset, self->tether.offset, self->tether.count);

    apply_forces(self);
    fluid_first_stage(self->fluid, dt);
    interpolate(self, self->fluid->middle);
    move(self, self->start_position, self->start_offset, dt / 2);

    apply_forces(self);
    fluid_second_stage(self->fluid, dt);
    interpolate(self, self->fluid->velocity);
    move(self, self->start_position, self->start_offset, dt);
}

/* A step that is cut back for safety does not cut back the relaxation. */
static void guard_cells(Simulation *self, double dt) {
    cells_relax(&self->cells, 0, ldexp(dt, self->scene->pace.caution));
    cells_iron(&self->cells);
    cells_restore_volume(&self->cells, true);
    timing_charge(&self->timing, STAGE_GUARDS);
}

void simulation_tune(Simulation *simulation, double step) {
    if (step == simulation->tuned_step)
        return;
    simulation->tuned_step = step;
    simulation->lag = timestep_lag(simulation->scene, &simulation->method, step);
    tether_tune(&simulation->tether, &simulation->waves, step);
}

void simulation_step(Simulation *simulation, double dt) {
    const bool euler = simulation->method.scheme == SCHEME_EULER;
    simulation->fluid->drive =
        domain_drive(&simulation->scene->domain, simulation->time + (euler ? dt : dt / 2));
    if (euler)
        euler_step(simulation, dt);
    else
        two_stage_step(simulation, dt);
    if (!simulation->method.reference)
        guard_cells(simulation, dt);
    tether_remember(&simulation->tether, dt);
    simulation->time += dt;
    simulation->timing.steps++;
    simulation->timing.simulated += dt;
}

void simulation_refresh(Simulation *simulation, bool renew) {
    if (renew)
        cells_renew_base(&simulation->cells);
    cells_refresh(&simulation->cells);
    timing_charge(&simulation->timing, STAGE_REFRESH);
}

void simulation_settle(Simulation *simulation, bool renewed) {
    if (simulation->method.reference || simulation->scene->cell_count == 0)
        return;
    if (simulation->method.contact)
        contact_find(&simulation->contact, &simulation->cells);
    if (renewed) {
        cells_relax(&simulation->cells,
                    pace_cycle(&simulation->scene->pace) * simulation->tuned_step, 0);
        contact_slip(&simulation->contact, &simulation->cells);
        cells_restore_volume(&simulation->cells, false);
    }
    timing_charge(&simulation->timing, STAGE_GUARDS);
}

/* The fluid outside a vessel then stays at rest. */
static void drive_only_inside(Simulation *self) {
    const Wall *wall = &self->scene->wall;
    Fluid *fluid = self->fluid;
    for (int i = 0; i < self->tether.count; i++) {
        const int p = self->tether.index[i];
        route_add_points(&self->interiors, &wall->anchor[p],
                         &(Vec){{0, wall->normal[p].y * wall->area[p], 0}}, 1);
    }
    fluid->driven = grid_new_field(&fluid->grid);
    indicator_build(&self->interiors, &fluid->halo, fluid->driven);
}

static bool is_balanced(const Scene *scene) {
    for (int c = 0; c < scene->cell_count; c++)
        if (vec_norm(scene->cells[c].body_force) > 0)
            return false;
    return scene->domain.periodic && scene->wall.count == 0;
}

/* Only the root, which writes the frames, keeps the sites of all cells. */
static void keep_own_share(Scene *scene) {
    if (ranks_is_root())
        return;
    Vec **arrays[] = {&scene->frame.position, &scene->frame.velocity, &scene->base,
                      &scene->wall.offset,    &scene->wall.velocity,  &scene->wall.memory};
    for (int a = 0; a < LENGTH(arrays); a++) {
        free(*arrays[a]);
        *arrays[a] = NULL;
    }
}

Simulation *simulation_new(Reader *reader, const Method *method, OperatorCache *cache) {
    Simulation *self = NEW(Simulation, 1);
    Scene *scene = self->scene = &reader->scene;
    self->method = *method;
    self->time = scene->frame.time;
    self->balanced = is_balanced(scene);
    self->waves = mobility_waves(&scene->domain, method);
    self->cells = cells_new(scene, cache, method->reference);
    self->fluid = fluid_new(&scene->domain);
    if (method->tolerance > 0)
        self->fluid->pcg = pcg_new(&self->fluid->grid, &self->fluid->domain, method->tolerance);
    fields_load(self->fluid, reader);
    self->tether = tether_new(&scene->wall, &self->fluid->grid);
    self->contact = contact_new(&self->cells);
    self->forces = route_new(&self->fluid->grid, method->kernel);
    self->sites = route_new(&self->fluid->grid, method->kernel);
    self->interiors = route_new(&self->fluid->grid, method->kernel);
    if (scene_viscosity_ratio(scene) > 1)
        self->fluid->contrast = contrast_new(&self->fluid->grid, scene_viscosity_ratio(scene));
    if (wall_is_vessel(&scene->wall))
        drive_only_inside(self);
    if (method->scheme == SCHEME_RK2) {
        self->start_position = NEW(Vec, self->cells.site_count);
        self->start_offset = NEW(Vec, self->tether.count);
    }
    if (!scene->in_motion) {
        send_sites(self);
        interpolate(self, self->fluid->velocity);
        scene_set_in_motion(scene);
    }
    keep_own_share(scene);
    return self;
}

void simulation_free(Simulation *simulation) {
    free(simulation->start_position);
    free(simulation->start_offset);
    route_free(&simulation->interiors);
    route_free(&simulation->sites);
    route_free(&simulation->forces);
    contact_free(&simulation->contact);
    tether_free(&simulation->tether);
    fluid_free(simulation->fluid);
    cells_free(&simulation->cells);
    free(simulation);
}
