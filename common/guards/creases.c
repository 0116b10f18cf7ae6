/* The crease guard. The fluid cannot see a fold much sharper than the grid, so there neither
 * bending nor the area modulus can push back, and the fold closes on itself. As a cell nears that
 * state, its bending is stiffened wherever the mean curvature H is above c:
 *     W += 2 kappa s (|H| - c)^2,    s = alarm STRENGTH M h^2 / kappa,
 * with the wave modulus M and an alarm from 0 to 1. That holds the fold at a radius that the grid
 * resolves. */
#include "base/numbers.h"
#include "guards/guard.h"
#include "kinds/kind.h"

/* c h. A fold with H = 0.3 / h is 3.3 spacings thick, so its faces lie at the edges of one kernel.
 */
static const double SHARP = 0.3;

/* The least c R, for coarse grids. The rim of a red cell at rest has |H| R = 2.2. */
static const double SHARP_AT_REST = 3.5;

/* The alarm rises between these multiples of c, where a fold thins from 1.5 spacings to 1.15. */
static const double FIRST_CURVATURE = 2.2, FULL_CURVATURE = 2.9;

/* It also rises between these local area ratios, since a closing fold loses area. */
static const double FIRST_DILATION = 0.85, FULL_DILATION = 0.75;

/* At this strength, bending limits the step less than the area modulus does. */
static const double STRENGTH = 0.2;

/* A viscous membrane keeps its area at a fold without its area modulus, which may be huge. So its M
 * is at most this many times E, as the paper's is. */
static const double MOST_VISCOUS_MODULUS = 200;

static double most_modulus(const Cell *cell, double spacing) {
    if (cell->bending_modulus == 0 || cell_is_rigid(cell) ||
        kind_of(cell)->preference != BENDS_FROM_FLAT)
        return 0;
    const double most =
        cell_is_viscous(cell) ? MOST_VISCOUS_MODULUS * cell->shear_modulus : INFINITY;
    return STRENGTH * fmin(law_stiffness(cell).wave_modulus, most) * square(spacing);
}

static double ramp(double value, double from, double to) {
    return clamp((value - from) / (to - from), 0, 1);
}

static Crease crease_of(const Cell *cell, const Measure *measure, const SiteMeasure *sites,
                        double spacing) {
    const double modulus = most_modulus(cell, spacing);
    if (modulus == 0)
        return (Crease){0};
    const double sharp = fmax(SHARP / spacing, SHARP_AT_REST / cell->radius);
    double sharpest = 0;
    for (int i = 0; i < cell->sites.data; i++)
        sharpest = worse(sharpest, fabs(sites[i].mean_curvature));
    const double alarm = fmax(ramp(sharpest / sharp, FIRST_CURVATURE, FULL_CURVATURE),
                              ramp(measure->least_dilation, FIRST_DILATION, FULL_DILATION));
    return (Crease){(real)sharp, (real)(alarm * modulus / cell->bending_modulus)};
}

static void inspect(Watch *watch) {
    const Cells *cells = watch->cells;
    for (int m = 0; m < cells->count; m++) {
        const Member *member = &cells->members[m];
        cells_in_batch(cells, m)->crease =
            crease_of(member->cell, &cells->measures[m], cells_sites(cells, member),
                      cells->problem->domain.spacing);
        watch->acts[m] = cells_in_batch(cells, m)->crease.stiffening > 0;
    }
}

static double energy(const Watch *watch) {
    double sum = 0;
    const Batches *batches = &watch->cells->batches;
    for (Batch *batch = batches->batches; batch < batches->batches + batches->count; batch++)
        for (int m = 0; m < batch->count; m++)
            if (batch->members[m].crease.stiffening > 0) {
                batch_recall_shape(batch);
                sum += measure_crease_energy(batch, m);
            }
    return sum;
}

EVERY_FIELD
const Guard CREASES_GUARD = {
    "creases were stiffened", inspect, {.energy = energy, .is_urgent = true}};
