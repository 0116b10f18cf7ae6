/* Simulations of scenes that are made in memory, on one rank. */
#pragma once

#include "base/numbers.h"
#include "check.h"
#include "models/shape.h"
#include "scene/slots.h"
#include "step/simulation.h"

typedef struct {
    Scene scene;
    Method method; /* the default one, until it is changed */
    Partition partition;
    OperatorCache *cache;
    Simulation *simulation;
} Run;

/* The fluid starts with Couette's profile between the box's walls. */
static inline Run *run_new(Domain domain) {
    Run *self = NEW(Run, 1);
    self->scene = scene_new(&domain);
    self->method = (Method){.guards = ALL_GUARDS,

                            .step_tolerance = 0.005,
                            .subgrid = true,
                            .contact_range = USUAL_CONTACT_RANGE};
    for (int y = 0; y < domain.n[1]; y++) {
        const Vec bottom = domain_wall_velocity(&domain, 0), top = domain_wall_velocity(&domain, 1),
                  mean = vec_step(bottom, (y + 0.5) / domain.n[1], vec_sub(top, bottom));
        self->scene.frame.mean_u[y] = mean.x;
        self->scene.frame.mean_w[y] = mean.z;
    }
    return self;
}

static inline Cell capsule_of(double radius, int sites) {
    return (Cell){KIND_SPHERE,           .sites = {sites, sites, 5}, .radius = radius,
                  .shear_modulus = 0.01, .bulk_modulus = 0.01,       .volume_ratio = 1,
                  .flow_index = 1,       .viscosity_ratio = 1};
}

static inline Cell rigid_sphere_of(double radius, int sites, Motion motion) {
    Cell cell = capsule_of(radius, sites);
    cell.motion = motion;
    return cell;
}

/* Its sites are those of the stress-free shape, times the map, plus the centre. */
static inline void run_add_cell(Run *self, Cell cell, Matrix map, Vec centre) {
    Vec *points = shape_points(&cell);
    for (Vec *p = points; p < points + cell.sites.data; p++)
        *p = vec_add(centre, matrix_apply(map, *p));
    scene_add_cells(&self->scene, &cell, 1, points);
    free(points);
}

/* A step of 0 is the automatic one, which needs a controller. */
static inline Simulation *run_start(Run *self, double dt) {
    self->method.dt = dt;
    slots_provide(&self->scene.problem);
    self->partition = partition_in_blocks(&self->scene.problem);
    self->scene.partition = &self->partition;
    scene_fit(&self->scene);
    self->cache = operator_cache_open();
    self->simulation =
        simulation_new(&self->scene, NULL, &self->partition, &self->method, self->cache);
    if (dt > 0)
        simulation_tune(self->simulation, dt);
    return self->simulation;
}

/* Each step has a neighbour search of its own. */
static inline void run_steps(const Run *self, int count) {
    for (int step = 0; step < count; step++) {
        simulation_refresh(self->simulation, true);
        simulation_prepare(self->simulation, true);
        simulation_step(self->simulation, self->simulation->method.dt);
    }
}

/* The caller frees it. */
static inline Frame run_frame(const Run *self) {
    Frame frame = {0};
    simulation_describe(self->simulation, &frame);
    return frame;
}

static inline void run_free(Run *self) {
    if (self->simulation) {
        simulation_free(self->simulation);
        operator_cache_close(self->cache);
        partition_free(&self->partition);
    }
    scene_free(&self->scene);
    free(self);
}
