#include "adhesion/activation.h"

#include "base/numbers.h"

/* In 1/µs: the shear rates between which the gain rises, linearly. */
static const double UNFOLDING_STARTS = 3e-3, UNFOLDING_ENDS = 8e-3;

static double released_share(const Problem *problem, const State *state, int m, double dt) {
    return (state->activation[m] - state->released[m]) *
           -expm1(-dt / problem->activation.release_time);
}

double activation_release(const Problem *problem, const State *state, int index, double dt) {
    return problem->activates && problem->activation.agonist != NO_SOLUTE
               ? problem->activation.release * released_share(problem, state, index, dt)
               : 0;
}

static bool holds_wall(const State *state, int first, int count) {
    for (int r = first; r < first + count; r++)
        if (state->bond_injury[r] != NO_INJURY && state->bond_partner[r] == NO_PARTNER)
            return true;
    return false;
}

void activation_step(const Cells *cells, State *state, const double *agonist, double dt) {
    const Activation *given = &cells->problem->activation;
    int end = 0;
    EACH_LOCAL_CELL(cells, local) {
        const int m = local->index, receptors = local->cell->receptors;
        end += receptors;
        if (local->cell->kind != KIND_PLATELET)
            continue;
        const double c = agonist ? agonist[local->number] : 0, stress = state->stress[m],
                     rate = (c > 0 ? given->rate * c / (c + given->threshold) : 0) +
                            (holds_wall(state, end - receptors, receptors) ? given->bound_rate : 0),
                     by_shear = given->shear_threshold > 0 && stress > given->shear_threshold
                                    ? stress / (given->shear_threshold * given->shear_time)
                                    : 0;
        state->released[m] +=
            given->agonist != NO_SOLUTE ? released_share(cells->problem, state, m, dt) : 0;
        state->activation[m] = fmin(
            state->activation[m] - (1 - state->activation[m]) * expm1(-rate * dt) + by_shear * dt,
            1);
    }
}

double activation_shear_gain(const Problem *problem, const Injury *injury, const Cell *cell,
                             double stress) {
    if (!problem->activates || injury->bond != BOND_GPIB || cell->kind != KIND_PLATELET)
        return 1;
    return 1 + (problem->activation.shear_gain - 1) *
                   clamp((stress / problem->domain.viscosity - UNFOLDING_STARTS) /
                             (UNFOLDING_ENDS - UNFOLDING_STARTS),
                         0, 1);
}
