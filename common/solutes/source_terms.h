/* What the sources and the platelets add to a solute in a step. All functions are collective. */
#pragma once

#include "solutes/species.h"

typedef struct {
    const Solutes *solutes;
    const Species *species;
    double dt;
    double *point_weights; /* for each source: the plasma in its ball */
    double *surface;       /* for each cell: the area of membrane that plasma meets */
} SourceTerms;

/* The caller frees `point_weights`. */
SourceTerms source_terms_new(const Solutes *solutes, const Species *species, double dt);

/* Adds them to the system of diffusion, for a step of this length. */
void source_terms_add(const SourceTerms *self, double time);

typedef struct {
    double gain, loss;
} Rate;

/* The rates at which they make the solute, and at which walls take it, with its present fields. */
Rate source_terms_rates(const SourceTerms *self);

/* If the solute is the platelets' agonist, sets its concentration on each cell. */
void source_terms_sense(const SourceTerms *self);
