#include "solutes/source_terms.h"

#include "base/memory.h"
#include "base/numbers.h"

/* A source's rate in a grid cell, per unit of its volume, is gain - loss c. */
static Rate rate_at(const SourceTerms *self, int k, const SourceNode *node) {
    const SoluteSource *source = &self->solutes->problem->sources[k];
    const double h = self->solutes->phases->grid.h,
                 room = self->solutes->phases->capacity[node->phase][node->index],
                 held = node->weight * self->species->solute->diffusivity[PHASE_PLASMA] / square(h);
    return room == 0 ? (Rate){0}
           : source->type == SOURCE_POINT
               ? (Rate){source->rate * node->weight * room / (self->point_weights[k] * pow(h, 3))}
           : source->type == SOURCE_WALL_FLUX ? (Rate){source->flux * node->weight / h}
                                              : (Rate){held * source->concentration, held};
}

static bool acts(const SourceTerms *self, int k) {
    const SoluteSource *source = &self->solutes->problem->sources[k];
    return source->solute == self->species->number &&
           (source->type == SOURCE_POINT || source_is_on_wall(source));
}

static bool is_agonist(const SourceTerms *self) {
    const Problem *problem = self->solutes->problem;
    return problem->activates && problem->activation.agonist == self->species->number &&
           problem->cell_count > 0;
}

static double wetted_area(const Phases *phases, const CellNode *node) {
    return phases->area[PHASE_CELLS][node->index] * phases->capacity[PHASE_PLASMA][node->index];
}

static void weigh(const SourceTerms *self) {
    const Solutes *solutes = self->solutes;
    const Problem *problem = solutes->problem;
    const Phases *phases = solutes->phases;
    for (int k = 0; k < problem->source_count; k++)
        if (acts(self, k))
            EACH_SOURCE_NODE(&solutes->sources.of[k], node)
                self->point_weights[k] +=
                    node->weight * phases->capacity[PHASE_PLASMA][node->index];
    for (int k = 0; is_agonist(self) && k < phases->node_count; k++)
        self->surface[phases->nodes[k].cell] += wetted_area(phases, &phases->nodes[k]);
    if (problem->source_count > 0 || is_agonist(self))
        ranks_sum(self->point_weights,
                  problem->source_count + is_agonist(self) * problem->cell_count);
}

SourceTerms source_terms_new(const Solutes *solutes, const Species *species, double dt) {
    const Problem *problem = solutes->problem;
    double *weights = NEW(double, problem->source_count + problem->cell_count);
    const SourceTerms self = {solutes, species, dt, weights, weights + problem->source_count};
    weigh(&self);
    return self;
}

void source_terms_add(const SourceTerms *self, double time) {
    const Solutes *solutes = self->solutes;
    const Phases *phases = solutes->phases;
    real *const *diagonal = solutes->diffusion.diagonal, *const *right = solutes->diffusion.right;
    for (int k = 0; k < solutes->problem->source_count; k++)
        if (acts(self, k))
            EACH_SOURCE_NODE(&solutes->sources.of[k], node) {
                const Rate rate = rate_at(self, k, node);
                diagonal[node->phase][node->index] += (real)(time * rate.loss);
                right[node->phase][node->index] += (real)(time * rate.gain);
            }
    const double per_amount = time / (self->dt * pow(phases->grid.h, 3));
    for (const CellNode *node = phases->nodes;
         is_agonist(self) && node < phases->nodes + phases->node_count; node++)
        if (solutes->reports[node->cell].release > 0 && self->surface[node->cell] > 0)
            right[PHASE_PLASMA][node->index] +=
                (real)(per_amount * solutes->reports[node->cell].release *
                       wetted_area(phases, node) / self->surface[node->cell]);
}

Rate source_terms_rates(const SourceTerms *self) {
    const Solutes *solutes = self->solutes;
    const Problem *problem = solutes->problem;
    double *rates = NEW(double, problem->source_count);
    Rate total = {0};
    for (int k = 0; k < problem->source_count; k++)
        if (acts(self, k))
            EACH_SOURCE_NODE(&solutes->sources.of[k], node) {
                const Rate rate = rate_at(self, k, node);
                rates[k] +=
                    (rate.gain - rate.loss * self->species->field[node->phase][node->index]) *
                    pow(solutes->phases->grid.h, 3);
            }
    if (problem->source_count > 0)
        ranks_sum(rates, problem->source_count);
    for (int k = 0; k < problem->source_count; k++)
        total = (Rate){total.gain + fmax(rates[k], 0), total.loss + fmax(-rates[k], 0)};
    for (int c = 0; is_agonist(self) && c < problem->cell_count; c++)
        total.gain += self->surface[c] > 0 ? solutes->reports[c].release / self->dt : 0;
    free(rates);
    return total;
}

void source_terms_sense(const SourceTerms *self) {
    if (!is_agonist(self))
        return;
    const Phases *phases = self->solutes->phases;
    const int cells = self->solutes->problem->cell_count;
    double *agonist = self->solutes->agonist;
    CLEAR(agonist, cells);
    for (const CellNode *node = phases->nodes; node < phases->nodes + phases->node_count; node++)
        agonist[node->cell] +=
            wetted_area(phases, node) * self->species->field[PHASE_PLASMA][node->index];
    ranks_sum(agonist, cells);
    for (int c = 0; c < cells; c++)
        agonist[c] = self->surface[c] > 0 ? agonist[c] / self->surface[c] : 0;
}
