#include "reference/paper_membranes.h"

#include "base/numbers.h"

/* Bending turns unstable first at a thin rim, whose two faces move each other. On platelets at
 * spacings from 0.1 to 0.16 µm, the gain there is up to this many times that of a flat sheet. */
static const double RIM_GAIN = 1.8;

/* The viscous force uses the last step's velocity, so its gain has no factor of dt. */
double paper_membranes_gain(const Problem *problem, const Waves *waves, double dt) {
    double stretch = 0, shear = 0, bending = 0, worst = 0;
    for (int w = 0; w < WAVES; w++) {
        const Mobility m = mobility_of(waves, w, dt);
        const double k2 = square(waves->k[w]);
        stretch = fmax(stretch, m.along * k2);
        shear = fmax(shear, m.across * k2);
        bending = fmax(bending, RIM_GAIN * m.normal * k2 * k2);
    }
    for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++) {
        const Stiffness law = law_stiffness(cell);
        const double nu = cell->membrane_viscosity, time = dt * law.hardening;
        worst = fmax(worst, fmax(fmax(stretch * (time * law.wave_modulus + 4 * nu),
                                      shear * (time * cell->shear_modulus + 2 * nu)),
                                 bending * dt * cell->bending_modulus) /
                                mobility_viscosity_factor(cell));
    }
    return worst;
}

typedef struct {
    const Cells *cells;
    Route *route;
} Destination;

static void route_load(void *context, const BlockLoad *block) {
    const Destination *to = context;
    const int index = block->local->index;
    Load load = block->load;
    for (int i = 0; i < BLOCK && to->cells->passages[index].opening; i++) {
        const Vec point = vec_add(block->origin, load_lane(block->load.position, i));
        for (int a = 0; a < 3; a++)
            load.force[a][i] *= (real)cells_coupling(to->cells, index, point);
    }
    route_add_block(to->route, block->origin, block->load.position,
                    (const real(*)[BLOCK])load.force);
}

void paper_membranes_route(const Batches *batches, const Cells *cells, Route *route) {
    for (Batch *batch = batches->batches; batch < batches->batches + batches->count; batch++)
        if (!cell_is_rigid(batch->locals[0]->cell)) {
            batch_take_shape(batch, false);
            batch_loads(batch, AT_SAMPLE_SITES, ~0U, route_load, &(Destination){cells, route});
        }
}
