/* The membranes of --reference: the paper's explicit forces, from the interpolant through all data
 * sites, spread from the sample sites. reference/force.c has their equations. */
#include "base/memory.h"
#include "base/numbers.h"
#include "forces/force.h"
#include "reference/batch.h"

/* Bending turns unstable first at a thin rim, whose two faces move each other. On platelets at
 * spacings from 0.1 to 0.16 um, that is at up to this many times the gain of a flat sheet. */
static const double RIM = 1.8;

typedef struct {
    Bodies bodies;
    Batches batches;
} PaperMembranes;

/* The viscous force acts through the last velocity, so it counts without the step. */
static double gain(const Problem *problem, const Method *method, const Waves *waves, double dt) {
    double stretch = 0, shear = 0, bending = 0, worst = 0;
    for (int w = 0; w < WAVES && method->reference; w++) {
        const Mobility m = mobility_of(waves, w, dt);
        const double k2 = square(waves->k[w]);
        stretch = fmax(stretch, m.along * k2);
        shear = fmax(shear, m.across * k2);
        bending = fmax(bending, RIM * m.normal * k2 * k2);
    }
    for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++) {
        const Stiffness law = law_stiffness(cell);
        const double nu = cell->membrane_viscosity, time = dt * law.hardening;
        worst = fmax(worst, fmax(fmax(stretch * (time * law.wave_modulus + 4 * nu),
                                      shear * (time * cell->shear_modulus + 2 * nu)),
                                 bending * dt * cell->bending_modulus) /
                                mobility_interior_share(cell));
    }
    return worst;
}

static void *open_membranes(const Bodies *bodies) {
    if (!bodies->method->reference || bodies->cells->with[MOTION_FLEXIBLE] == 0)
        return NULL;
    PaperMembranes *self = NEW(PaperMembranes, 1);
    *self = (PaperMembranes){*bodies, batches_new(bodies->cells, bodies->cache, BATCHES_DENSE)};
    return self;
}

static void close_membranes(void *own) {
    batches_free(&((PaperMembranes *)own)->batches);
    free(own);
}

static void route_load(void *context, const BlockLoad *block) {
    const Bodies *bodies = context;
    const int index = block->member->index;
    Load load = block->load;
    for (int i = 0; i < BLOCK && bodies->cells->passages[index].opening; i++) {
        const Vec point = vec_add(block->origin, load_lane(block->load.position, i));
        for (int a = 0; a < 3; a++)
            load.force[a][i] *= (real)cells_coupling(bodies->cells, index, point);
    }
    route_add_block(bodies->forces, block->origin, block->load.position,
                    (const real(*)[BLOCK])load.force);
}

static void spread(void *own) {
    PaperMembranes *self = own;
    for (Batch *batch = self->batches.batches; batch < self->batches.batches + self->batches.count;
         batch++)
        if (!cell_is_rigid(batch->members[0]->cell)) {
            batch_take_shape(batch, false);
            batch_loads(batch, AT_SAMPLE_SITES, ~0U, route_load, &self->bodies);
        }
}

EVERY_FIELD
const Force PAPER_MEMBRANES_FORCE = {gain, open_membranes, close_membranes, {.spread = spread}};
