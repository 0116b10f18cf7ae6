/* What the flow carries: the fields, and the plasma and the cells that pass the openings. */
#include "adhesion/activation.h"
#include "base/memory.h"
#include "membrane/volume.h"
#include "solutes/species.h"
#include "solutes/transport.h"

static CellReport report_of(const Solutes *self, const LocalCell *local, double dt) {
    const Problem *problem = self->problem;
    const Opening *opening = self->cells->passages[local->index].opening;
    return (CellReport){opening ? 1 - volume_fraction_beyond(local->cell, local->position, opening,
                                                             ENTRY_DEPTH * problem->domain.spacing)
                                : 1,
                        opening ? (double)(opening - problem->openings) : NO_OPENING,
                        activation_release(problem, self->state, local->index, dt)};
}

void solutes_gather_cells(Solutes *solutes, double dt) {
    const Problem *problem = solutes->problem;
    CLEAR(solutes->reports, problem->cell_count);
    EACH_LOCAL_CELL(solutes->cells, local)
        solutes->reports[local->number] = report_of(solutes, local, dt);
    ranks_sum(&solutes->reports->share, 3 * problem->cell_count);
    for (int c = 0; c < problem->cell_count; c++) {
        if (solutes->identity[c] == problem->cells[c].identity)
            continue;
        solutes->identity[c] = problem->cells[c].identity;
        solutes->share[c] = 0;
        EACH_SPECIES(solutes, species)
            species_fill_cell(species, problem, c,
                              sources_inlet(problem, species->number,
                                            (int)solutes->reports[c].opening, PHASE_CELLS));
    }
    solutes_find_volumes(solutes);
}

void solutes_find_volumes(Solutes *solutes) {
    const Problem *problem = solutes->problem;
    const Vec size = domain_size(&problem->domain);
    double *plasma = &solutes->volume[phases_compartments(problem, PHASE_PLASMA).first];
    *plasma = solutes->blood_volume;
    for (int c = 0; c < problem->cell_count; c++)
        *plasma -= solutes->volume[c] = solutes->share[c] * solutes->whole_volume[c];
    solutes->volume[phases_compartments(problem, PHASE_TISSUE).first] =
        problem->wall.count > 0 ? fmax(size.x * size.y * size.z - solutes->blood_volume, 0) : 0;
}

/* An inlet's source of fluid dilutes a field with the inlet's value. An outlet's sink takes the
 * field as it is, and `taken` gains its mean there. */
static void pass_sources(const Solutes *self, real *field, const double *inlets, double dt,
                         double *taken) {
    const OpeningFlows *openings = self->openings;
    const double h = self->problem->domain.spacing;
    for (const SourceCell *s = openings->sources; s < openings->sources + openings->count; s++) {
        const double share = fmin(s->weight * self->state->inflow[s->opening] * dt / h, 1);
        taken[s->opening] += s->weight * h * h * fmax(field[s->index], 0);
        if (share > 0)
            field[s->index] += (real)(share * (inlets[s->opening] - field[s->index]));
    }
}

/* Sets `means` to the field's mean in the fluid that passes each opening. */
static void advect(const Solutes *self, real *field, const double *inlets, int substeps, double dt,
                   double *means) {
    const int openings = self->problem->opening_count;
    CLEAR(means, openings);
    for (int k = 0; k < substeps; k++) {
        transport_advect(&self->fluid->grid, &self->phases->halo, self->velocity, dt / substeps,
                         field, self->work);
        pass_sources(self, field, inlets, dt / substeps, means);
    }
    if (openings > 0)
        ranks_sum(means, openings);
    for (int k = 0; k < openings; k++)
        means[k] = self->state->inflow[k] > 0 ? inlets[k] : means[k] / fmax(substeps, 1);
}

/* Sets `in_plasma` to the concentration in the plasma that passes each opening. */
static void advect_species(const Solutes *self, const Species *species, int substeps, double dt,
                           double *in_plasma) {
    const Problem *problem = self->problem;
    double inlets[MOST_OPENINGS] = {0}, unused[MOST_OPENINGS];
    for (int k = 0; k < problem->opening_count; k++)
        inlets[k] = sources_inlet(problem, species->number, k, PHASE_PLASMA);
    advect(self, species->field[PHASE_PLASMA], inlets, substeps, dt, in_plasma);
    if (!species->field[PHASE_CELLS])
        return;
    for (int k = 0; k < problem->opening_count; k++)
        inlets[k] = sources_inlet(problem, species->number, k, PHASE_CELLS) /
                    species->solute->partition[PHASE_CELLS];
    advect(self, species->field[PHASE_CELLS], inlets, substeps, dt, unused);
    for (int k = 0; species->saturation && k < problem->opening_count; k++)
        inlets[k] = solute_saturation(species->solute, inlets[k]);
    if (species->saturation)
        advect(self, species->saturation, inlets, substeps, dt, unused);
}

/* The part of a cell that an inlet feeds in has the inlet's concentration. Any other part that
 * comes or goes has the cell's mean. Returns the amount that enters. */
static double pass_cell(const Solutes *self, const Species *species, int c, int opening,
                        double gained) {
    const Problem *problem = self->problem;
    if (gained <= 0 || problem->openings[opening].feed_count == 0)
        return gained * species_content(species, problem, c);
    const double old = self->volume[c] / (self->volume[c] + gained), mean = species->mean[c],
                 saturation = species->saturation ? species->mean_saturation[c] : 0;
    species_fill_cell(species, problem, c,
                      sources_inlet(problem, species->number, opening, PHASE_CELLS));
    const double entered = gained * species_content(species, problem, c);
    species->mean[c] += old * (mean - species->mean[c]);
    if (species->saturation)
        species->mean_saturation[c] += old * (saturation - species->mean_saturation[c]);
    return entered;
}

/* The plasma that passes an opening is its flow, less the cells' part. */
static void book_openings(const Solutes *self, const Species *species, const double *in_plasma,
                          double dt) {
    const Problem *problem = self->problem;
    const int plasma = phases_compartments(problem, PHASE_PLASMA).first;
    double volumes[MOST_OPENINGS], amounts[MOST_OPENINGS];
    double volume = self->volume[plasma], held = volume * species->mean[plasma];
    for (int k = 0; k < problem->opening_count; k++) {
        volumes[k] = dt * self->state->inflow[k];
        amounts[k] = 0;
    }
    for (int c = 0; c < problem->cell_count; c++) {
        const int k = (int)self->reports[c].opening;
        const double gained = (self->reports[c].share - self->share[c]) * self->whole_volume[c];
        if (gained == 0 || k == NO_OPENING)
            continue;
        amounts[k] += pass_cell(self, species, c, k, gained);
        volumes[k] -= gained;
        volume -= gained;
    }
    for (int k = 0; k < problem->opening_count; k++)
        held += volumes[k] > 0 ? volumes[k] * in_plasma[k] : 0;
    for (int k = 0; k < problem->opening_count; k++) {
        const double carried = fmax(volumes[k] * in_plasma[k], -held),
                     amount = amounts[k] + carried;
        held += fmin(carried, 0);
        species->passed[k] += amount;
        if (self->state->inflow[k] > 0)
            species->totals->entered += amount;
        else
            species->totals->left -= amount;
    }
    species->mean[plasma] = held / volume;
}

void solutes_carry(Solutes *solutes, double dt) {
    const Problem *problem = solutes->problem;
    solutes->velocity = wall_flow_of(&solutes->flow, solutes->phases, solutes->fluid->velocity);
    const int substeps = transport_substeps(&solutes->fluid->grid, solutes->velocity, dt);
    double in_plasma[MOST_OPENINGS];
    EACH_SPECIES(solutes, species) {
        advect_species(solutes, species, substeps, dt, in_plasma);
        if (problem->domain.is_open)
            book_openings(solutes, species, in_plasma, dt);
    }
    for (int c = 0; c < problem->cell_count; c++)
        if (solutes->reports[c].opening != NO_OPENING)
            solutes->share[c] = solutes->reports[c].share;
    solutes_find_volumes(solutes);
}
