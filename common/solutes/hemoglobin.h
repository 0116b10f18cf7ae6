/* Oxygen's binding to haem in red cells, by the kinetics of Clark et al. (1985):
 *
 *     dS/dt = k ((1 - S) x - S),    x = (P / P50)^n.
 *
 * Its equilibrium is Hill's curve. Haem holds far more than is dissolved, so the reaction is stiff,
 * and is part of the implicit step: S' = (S + k dt x') / (1 + k dt (1 + x')), by Newton's method.
 */
#pragma once

#include "solutes/species.h"

/* For each CellNode: S' at the field's value `at`, and its slope there. */
typedef struct {
    real at, saturation, slope;
} Binding;

/* Haemoglobin diffuses within each cell. */
void hemoglobin_diffuse(Solutes *solutes, const Species *oxygen, double dt);

/* Linearises the reaction about the present field. Returns the error that the last linearisation
 * has there, over the change that it makes. Collective over all ranks. */
double hemoglobin_linearise(const Solutes *solutes, const Species *oxygen, double dt,
                            Binding *bindings);

/* Adds the linearised reaction to the system of diffusion. */
void hemoglobin_add_terms(const Solutes *solutes, const Species *oxygen, const Binding *bindings);

/* Sets the saturation to that of the last linearisation. */
void hemoglobin_finish(const Solutes *solutes, const Species *oxygen, const Binding *bindings);
