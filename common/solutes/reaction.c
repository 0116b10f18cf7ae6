/* The implicit part of a solute's step. With e = exp(-k dt) and t = (1 - e) / k, it solves
 *
 *     c' - e c = t (div (D grad c') + exchange + sources),
 *
 * which is backward Euler without decay, and has the exact decay and the exact steady state with
 * it. */
#include "base/memory.h"
#include "base/numbers.h"
#include "solutes/hemoglobin.h"
#include "solutes/ledger.h"
#include "solutes/source_terms.h"

/* A surface's P h / D counts up to this, at which it resists as a hundredth of a spacing does. */
static const double MOST_BIOT_NUMBER = 100;

/* Tissue uses oxygen at its full rate down to this tension, and below it in proportion. */
static const double CRITICAL_CONCENTRATION = OXYGEN_PER_MMHG;

/* Newton's method ends at this error, over the reaction's change. */
static const double REACTION_TOLERANCE = 0.02;
enum { MOST_PASSES = 50 };

/* The step of some phases that exchange with each other. */
typedef struct {
    Solutes *solutes;
    const Species *species;
    DiffusionSystem system;
    Span compartments;
    double dt, kept, time; /* e and t above */
    real *before[PHASES];  /* the fields at the start, if the solve is repeated */
    SourceTerms sources;   /* if the plasma takes part */
} Step;

static void add_phase(Step *self, Phase phase) {
    const Solute *solute = self->species->solute;
    const double h = self->solutes->phases->grid.h,
                 number = solute->diffusivity[phase] * self->time / square(h);
    const Span span = phases_compartments(self->solutes->problem, phase);
    DiffusionSystem *system = &self->system;
    system->field[phase] = self->before[phase] = self->species->field[phase];
    system->conductance[phase] = solute_partition(solute, phase) * number;
    system->exchange[phase] =
        fmin(solute->permeability[phase] * self->time / h,
             MOST_BIOT_NUMBER * fmin(system->conductance[phase],
                                     solute->diffusivity[PHASE_PLASMA] * self->time / square(h)));
    const real *open_area =
        phase == PHASE_TISSUE ? self->solutes->sources.open_area[self->species->number] : NULL;
    system->area[phase] = open_area ? open_area : self->solutes->phases->area[phase];
    system->number = fmax(system->number, number);
    self->compartments = (Span){
        self->compartments.count > 0 ? min_int(self->compartments.first, span.first) : span.first,
        self->compartments.count + span.count};
}

static void add_capacities(const Step *self, Phase phase) {
    const DiffusionSolver *diffusion = &self->solutes->diffusion;
    const real *capacity = self->solutes->phases->capacity[phase], *before = self->before[phase];
    const real partition = (real)solute_partition(self->species->solute, phase),
               kept = (real)self->kept;
    real *diagonal = diffusion->diagonal[phase], *right = diffusion->right[phase];
    EACH_BLOCK(&self->solutes->phases->grid, i) {
        const Lanes mass = partition * lanes_load(capacity + i);
        lanes_store(diagonal + i, mass);
        lanes_store(right + i, mass * kept * lanes_load(before + i));
    }
}

/* The tissue's rate of consumption is constant + slope c', about the field in work[1]. It is
 * constant where the step cannot use up what is there. */
typedef struct {
    Lanes constant, slope;
} Uptake;

KERNEL Uptake uptake_at(const Step *self, ptrdiff_t i) {
    const Solute *solute = self->species->solute;
    const Lanes full = (real)solute->consumption *
                       lanes_load(self->solutes->phases->capacity[PHASE_TISSUE] + i),
                none = {0}, about = lanes_load(self->solutes->work[1] + i);
    const Mask has_plenty =
        about > (real)(CRITICAL_CONCENTRATION +
                       self->time * solute->consumption / solute->partition[PHASE_TISSUE]);
    return (Uptake){
        lanes_choose(has_plenty, full, none),
        lanes_choose(has_plenty, none, full / lanes_max(about, lanes_of(CRITICAL_CONCENTRATION)))};
}

static void add_consumption(const Step *self) {
    real *diagonal = self->solutes->diffusion.diagonal[PHASE_TISSUE],
         *right = self->solutes->diffusion.right[PHASE_TISSUE];
    const real time = (real)self->time;
    EACH_BLOCK(&self->solutes->phases->grid, i) {
        lanes_store(self->solutes->work[1] + i,
                    lanes_min(lanes_load(self->system.field[PHASE_TISSUE] + i),
                              lanes_load(self->before[PHASE_TISSUE] + i)));
        const Uptake uptake = uptake_at(self, i);
        lanes_store(diagonal + i, lanes_load(diagonal + i) + time * uptake.slope);
        lanes_store(right + i, lanes_load(right + i) - time * uptake.constant);
    }
}

static double consumption_rate(const Step *self) {
    const Grid *grid = &self->solutes->phases->grid;
    double sum = 0;
    for (int y = 0; y < grid->n[1]; y++) {
        Lanes part = {0};
        EACH_BLOCK_OF(grid, y, i) {
            const Uptake uptake = uptake_at(self, i);
            part += uptake.constant +
                    uptake.slope * lanes_positive(lanes_load(self->system.field[PHASE_TISSUE] + i));
        }
        sum += lanes_sum(part);
    }
    ranks_sum(&sum, 1);
    return sum * pow(grid->h, 3);
}

static bool consumes(const Step *self) {
    return self->system.field[PHASE_TISSUE] && self->species->solute->consumption > 0;
}

static void solve_once(const Step *self, const Binding *bindings) {
    for (Phase p = 0; p < PHASES; p++)
        if (self->system.field[p])
            add_capacities(self, p);
    if (self->system.field[PHASE_PLASMA])
        source_terms_add(&self->sources, self->time);
    if (consumes(self))
        add_consumption(self);
    if (bindings)
        hemoglobin_add_terms(self->solutes, self->species, bindings);
    diffusion_solve(&self->solutes->diffusion, &self->system);
}

static void solve_with_heme(Step *self) {
    Solutes *solutes = self->solutes;
    const Grid *grid = &solutes->phases->grid;
    for (Phase p = 0; p < PHASES; p++)
        if (self->system.field[p])
            self->before[p] = (real *)COPY(solutes->before[p] - grid->origin,
                                           self->system.field[p] - grid->origin, grid->size) +
                              grid->origin;
    Binding *bindings = NEW(Binding, solutes->phases->node_count);
    hemoglobin_diffuse(solutes, self->species, self->dt);
    hemoglobin_linearise(solutes, self->species, self->dt, bindings);
    double error = INFINITY;
    for (int pass = 0; pass < MOST_PASSES && error > REACTION_TOLERANCE; pass++) {
        solve_once(self, bindings);
        error = hemoglobin_linearise(solutes, self->species, self->dt, bindings);
    }
    solutes->diffusion.misses += error > REACTION_TOLERANCE;
    hemoglobin_finish(solutes, self->species, bindings);
    free(bindings);
}

/* What haem has no room for is dissolved. */
static void scale_means(const Step *self, Span span, double factor) {
    const Species *species = self->species;
    for (int c = span.first; c < span.first + span.count; c++) {
        if (self->solutes->volume[c] == 0)
            continue;
        species->mean[c] *= factor;
        if (!species->saturation || c >= self->solutes->problem->cell_count)
            continue;
        const double excess = fmax(factor * species->mean_saturation[c] - 1, 0);
        species->mean_saturation[c] = excess > 0 ? 1 : factor * species->mean_saturation[c];
        species->mean[c] += excess * species->solute->heme;
    }
}

/* The fields divide the amount among the compartments. What the solve's tolerance and rounding
 * leave in their sum is taken out in proportion. */
static void book(const Step *self, Span span, double before, Rate rate) {
    Totals *totals = self->species->totals;
    const double due = fmax(self->kept * before + self->time * (rate.gain - rate.loss), 0),
                 found = species_amount(self->solutes, self->species, span);
    if (found > 0)
        scale_means(self, span, due / found);
    else if (due > 0)
        self->species->mean[span.first + span.count - 1] =
            due / self->solutes->volume[span.first + span.count - 1];
    totals->made += self->dt * rate.gain;
    totals->used += (1 - self->kept) * before + (self->dt - self->time) * rate.gain +
                    fmin(self->time * rate.loss, self->kept * before + self->time * rate.gain);
    totals->restored += fabs(due - found);
}

static void take_step(Step *self) {
    const Solutes *solutes = self->solutes;
    const Species *species = self->species;
    real *const *field = self->system.field;
    /* Sealed cells each keep their own amount. */
    const int each = field[PHASE_PLASMA] ? self->compartments.count : 1,
              groups = self->compartments.count / each;
    double *before = NEW(double, groups);
    for (int g = 0; g < groups; g++)
        before[g] = species_amount(solutes, species, (Span){self->compartments.first + g, each});
    if (field[PHASE_PLASMA])
        self->sources = source_terms_new(solutes, species, self->dt);
    const bool has_heme = species->saturation && field[PHASE_CELLS];
    if (has_heme)
        solve_with_heme(self);
    else
        solve_once(self, NULL);
    Rate rate = field[PHASE_PLASMA] ? source_terms_rates(&self->sources) : (Rate){0};
    rate.loss += consumes(self) ? consumption_rate(self) : 0;
    for (Phase p = 0; p < PHASES; p++)
        if (field[p])
            ledger_measure(solutes->phases, p, field[p], solute_partition(species->solute, p),
                           species->mean);
    if (has_heme)
        ledger_measure(solutes->phases, PHASE_CELLS, species->saturation, 1,
                       species->mean_saturation);
    for (int g = 0; g < groups; g++)
        book(self, (Span){self->compartments.first + g, each}, before[g], rate);
    if (field[PHASE_PLASMA])
        source_terms_sense(&self->sources);
    FREE_ALL(before, self->sources.point_weights);
}

void species_react(Solutes *solutes, const Species *species, double dt) {
    const Solute *solute = species->solute;
    const Step empty = {solutes, species, .dt = dt, exp(-solute->decay * dt),
                        solute->decay > 0 ? -expm1(-solute->decay * dt) / solute->decay : dt};
    Step with_plasma = empty;
    add_phase(&with_plasma, PHASE_PLASMA);
    for (Phase p = PHASE_CELLS; p < PHASES; p++) {
        Step sealed = empty;
        if (!species->field[p])
            continue;
        add_phase(solute->permeability[p] > 0 ? &with_plasma : &sealed, p);
        if (solute->permeability[p] == 0)
            take_step(&sealed);
    }
    take_step(&with_plasma);
}
