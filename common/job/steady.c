#include "job/steady.h"

#include "analysis/axes.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "control/step_bounds.h"
#include "fluid/means.h"

/* The bands' half width: a fraction of the speed, of the moments' trace, or of a cell's radius. It
 * allows for the jitter of a cell that crosses the grid. */
static const double BAND = 3e-3;

/* Flow that is below this fraction of the speed which the driving explains counts as rest. */
static const double RESTING_SPEED = 0.01;

/* In amol. */
static const double ONE_MOLECULE = 1.66e-6;

/* The shear strain in which a cell that tumbles would be seen to turn. */
static const double STRAIN_WATCHED = 2;

/* The fluid's speed comes first, and then these of each cell: six moments, y, z and activation.
 * Each solute has the logarithms of its amounts and of its variances. */
enum { CELL_MEASURES = 9, SOLUTE_MEASURES = 6 };

static int measure_count(const Problem *problem) {
    return 1 + CELL_MEASURES * problem->cell_count + SOLUTE_MEASURES * problem->solute_count;
}

/* The longest of the times in which momentum crosses the box, the flow turns a cell, and a cell
 * regains its shape: (a (mu + mu inside) + nu) / (E + sigma + kappa / a^2); or in which a solute
 * crosses the box. */
static double slowest_time(const Problem *problem, Peaks peaks) {
    const Domain *domain = &problem->domain;
    const double shear_rate = step_bounds_shear_rate(problem, peaks);
    double slowest = square(domain_size(domain).y / M_PI) * domain->density / domain->viscosity;
    for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++) {
        const double stiffness = cell->shear_modulus + cell->cortical_tension +
                                 cell->bending_modulus / square(cell->radius),
                     drag = cell->radius * domain->viscosity * (1 + cell->viscosity_ratio) +
                            cell->membrane_viscosity;
        slowest = fmax(slowest, fmax(stiffness > 0 ? drag / stiffness : 0,
                                     shear_rate > 0 ? STRAIN_WATCHED / shear_rate : 0));
    }
    for (int s = 0; s < problem->solute_count; s++) {
        const double diffusivity = problem->solutes[s].diffusivity[PHASE_PLASMA];
        slowest =
            fmax(slowest, diffusivity > 0 ? square(domain_size(domain).y / M_PI) / diffusivity : 0);
    }
    return slowest;
}

static void measure_solutes(Steadiness *self, const Simulation *simulation) {
    const Problem *problem = simulation->problem;
    const Frame *frame = &self->frame;
    solutes_describe(simulation->solutes, &self->frame);
    double *to = self->present + 1 + (ptrdiff_t)CELL_MEASURES * problem->cell_count;
    for (int s = 0; s < problem->solute_count; s++) {
        const Vec variance = frame->solute_variance[s];
        const double values[SOLUTE_MEASURES] = {frame->amount[s],
                                                frame->inside_amount[s],
                                                frame->tissue_amount[s],
                                                variance.x,
                                                variance.y,
                                                variance.z};
        for (int k = 0; k < SOLUTE_MEASURES; k++)
            *to++ = log(fmax(values[k], ONE_MOLECULE));
    }
}

static void measure(Steadiness *self, const Simulation *simulation) {
    const Problem *problem = simulation->problem;
    const Vec size = domain_size(&problem->domain);
    const bool is_vessel = wall_is_vessel(&problem->wall);
    CLEAR(self->present, measure_count(problem));
    EACH_LOCAL_CELL(&simulation->cells, local) {
        const Solid solid = axes_solid(local->position, local->cell->sites.data);
        const Vec *row = solid.spread.row;
        double *to = self->present + 1 + CELL_MEASURES * (local->cell - problem->cells);
        for (int k = 0; k < 6; k++)
            to[k] = row[k % 3].at[(k + k / 3) % 3] / (row[0].x + row[1].y + row[2].z);
        to[6] = is_vessel || !problem->domain.periodic ? solid.centre.y / local->cell->radius : 0;
        to[7] = is_vessel ? solid.centre.z / local->cell->radius : 0;
        to[8] = simulation->state.activation[local->index];
    }
    ranks_sum(self->present, measure_count(problem));
    frame_resize(&self->frame, simulation->partition->own);
    if (simulation->solutes)
        measure_solutes(self, simulation);
    means_describe(simulation->fluid, &self->frame);
    self->present[0] =
        sqrt(2 * self->frame.kinetic_energy / (problem->domain.density * size.x * size.y * size.z));
}

/* Without driving, cells alone stir the fluid, or else it decays from the speed that it has. */
Steadiness steady_new(const Simulation *simulation) {
    const Problem *problem = simulation->problem;
    const Peaks peaks = inflows_peaks(simulation->network);
    const double driven = step_bounds_flow_speed(problem, peaks), now = simulation->state.time;
    Steadiness self = {
        slowest_time(problem, peaks),       0, now, now, NEW(double, measure_count(problem)),
        NEW(double, measure_count(problem))};
    measure(&self, simulation);
    COPY(self.reference, self.present, measure_count(problem));
    self.least_speed = driven > 0                ? RESTING_SPEED * driven
                       : problem->cell_count > 0 ? INFINITY
                                                 : self.present[0];
    return self;
}

void steady_free(Steadiness *steadiness) {
    frame_free(&steadiness->frame);
    FREE_ALL(steadiness->reference, steadiness->present);
}

bool steady_is_reached(Steadiness *steadiness, const Simulation *simulation) {
    const int count = measure_count(simulation->problem);
    const double now = simulation->state.time;
    measure(steadiness, simulation);
    bool within = true;
    for (int k = 0; k < count; k++)
        within &= fabs(steadiness->present[k] - steadiness->reference[k]) <=
                  BAND * (k > 0 ? 1 : fmax(steadiness->present[0], steadiness->least_speed));
    if (!within) {
        COPY(steadiness->reference, steadiness->present, count);
        steadiness->since = now;
    }
    return now - steadiness->since >=
           fmax(steadiness->slowest, (steadiness->since - steadiness->began_at) / 2);
}
