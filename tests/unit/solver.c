/* Whole steps, on scenes that are made in memory. */
#include "check.h"
#include "control/rollback.h"
#include "models/shape.h"
#include "step/simulation.h"

static const Domain DOMAIN = {{16, 16, 16}, 0.5, 0, 1, 1.2};
static const double RADIUS = 2, STEP = 10;

typedef struct {
    Scene scene;
    Partition partition;
    OperatorCache *cache;
    Simulation *simulation;
} Capsule;

/* A stretched one, in still fluid. */
static Capsule *capsule_new(double viscosity_ratio) {
    Capsule *self = NEW(Capsule, 1);
    Cell cell = {KIND_SPHERE,          .sites = {200, 200, 5},
                 .radius = RADIUS,     .shear_modulus = 0.01,
                 .bulk_modulus = 0.01, .volume_ratio = 1,
                 .flow_index = 1,      .viscosity_ratio = viscosity_ratio};
    Vec *points = shape_points(&cell);
    for (Vec *p = points; p < points + cell.sites.data; p++)
        *p = vec(4 + 1.1 * p->x, 4 + p->y / 1.1, 4 + p->z);
    self->scene = scene_new(&DOMAIN);
    scene_add_cells(&self->scene, &cell, 1, points);
    free(points);
    self->partition = partition_in_blocks(&self->scene.problem);
    self->cache = operator_cache_open();
    const Method method = {
        .guards = ALL_GUARDS, .dt = STEP, .subgrid = true, .contact_range = USUAL_CONTACT_RANGE};
    self->simulation = simulation_new(&self->scene, NULL, &self->partition, &method, self->cache);
    simulation_tune(self->simulation, STEP);
    simulation_refresh(self->simulation, true);
    return self;
}

static void capsule_free(Capsule *self) {
    simulation_free(self->simulation);
    operator_cache_close(self->cache);
    partition_free(&self->partition);
    scene_free(&self->scene);
    free(self);
}

static double energy_of(Simulation *simulation) {
    Frame frame = {0};
    simulation_describe(simulation, &frame);
    const double energy = frame.membrane_energy[0];
    frame_free(&frame);
    return energy;
}

/* A more viscous interior only slows the loss. */
static void capsule_loses_energy(void) {
    const double ratios[] = {0.05, 1, 20};
    double left = 0;
    for (int r = 0; r < LENGTH(ratios); r++) {
        Capsule *capsule = capsule_new(ratios[r]);
        double energy = energy_of(capsule->simulation);
        for (int step = 0; step < 20; step++) {
            const double before = energy;
            simulation_step(capsule->simulation, STEP);
            energy = energy_of(capsule->simulation);
            CHECK(energy < before);
        }
        CHECK(energy > left);
        left = energy;
        capsule_free(capsule);
    }
}

/* Frames between long steps are taken on such detours. */
static void trial_leaves_no_trace(void) {
    Capsule *plain = capsule_new(5), *other = capsule_new(5);
    for (int step = 0; step < 3; step++) {
        Trial trial = trial_begin(other->simulation);
        simulation_step(other->simulation, STEP / 3);
        energy_of(other->simulation);
        trial_end(&trial, other->simulation, true);
        simulation_step(other->simulation, STEP);
        simulation_step(plain->simulation, STEP);
    }
    const Cells *cells = &plain->simulation->cells;
    CHECK(vec_norm(cells->velocity[0]) > 0);
    for (int i = 0; i < cells->site_count; i++)
        CHECK(vec_distance(cells->position[i], other->simulation->cells.position[i]) == 0);
    capsule_free(plain);
    capsule_free(other);
}

int main(int argc, char **argv) {
    static const Case cases[] = {{"capsule_loses_energy", capsule_loses_energy},
                                 {"trial_leaves_no_trace", trial_leaves_no_trace}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
