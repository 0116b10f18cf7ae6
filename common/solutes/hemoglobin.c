#include "solutes/hemoglobin.h"

#include "base/numbers.h"

/* Clark's rate of dissociation, in 1/µs; and haemoglobin's diffusivity in a cell, in µm²/µs. */
static const double DISSOCIATION_RATE = 44e-6, DIFFUSIVITY = 14.4e-6;

/* A change of the saturation in a step, beside which an error is only rounding. */
static const double LEAST_CHANGE = 1e-5;

void hemoglobin_diffuse(Solutes *solutes, const Species *oxygen, double dt) {
    const real *capacity = solutes->phases->capacity[PHASE_CELLS];
    const double number = DIFFUSIVITY * dt / square(solutes->phases->grid.h);
    DiffusionSolver *diffusion = &solutes->diffusion;
    EACH_BLOCK(&solutes->phases->grid, i) {
        lanes_store(diffusion->diagonal[PHASE_CELLS] + i, lanes_load(capacity + i));
        lanes_store(diffusion->right[PHASE_CELLS] + i,
                    lanes_load(capacity + i) * lanes_load(oxygen->saturation + i));
    }
    diffusion_solve(diffusion, &(DiffusionSystem){{[PHASE_CELLS] = oxygen->saturation},
                                                  {[PHASE_CELLS] = number},
                                                  .number = number});
}

/* The slope is at least that of the chord from 0, so the linear reaction never takes more oxygen
 * than is there. */
static Binding binding_at(const Solute *oxygen, real value, real before, real step) {
    const real at = value > 0 ? value : 0,
               x = BY_PRECISION(powf, pow)(at / (real)oxygen->p50, (real)oxygen->hill),
               over = 1 / (1 + step * (1 + x)), after = (before + step * x) * over,
               tangent = (real)oxygen->hill * over, chord = 1 / (1 + step);
    return (Binding){
        at, after, at > 0 ? step * x * (1 - after) * (tangent > chord ? tangent : chord) / at : 0};
}

double hemoglobin_linearise(const Solutes *solutes, const Species *oxygen, double dt,
                            Binding *bindings) {
    const Phases *phases = solutes->phases;
    struct {
        double error, change;
    } sums = {0};
    for (int k = 0; k < phases->node_count; k++) {
        const CellNode node = phases->nodes[k];
        if (isnan(oxygen->mean_saturation[node.cell]))
            continue;
        const real held = oxygen->saturation[node.index], before = held < 1 ? held : 1;
        const Binding last = bindings[k],
                      next = bindings[k] =
                          binding_at(oxygen->solute, oxygen->field[PHASE_CELLS][node.index], before,
                                     (real)(DISSOCIATION_RATE * dt));
        const double weight = phases->capacity[PHASE_CELLS][node.index];
        sums.error +=
            weight * fabs(last.saturation + last.slope * (next.at - last.at) - next.saturation);
        sums.change += weight * (fabs(next.saturation - before) + LEAST_CHANGE);
    }
    ranks_sum(&sums.error, 2);
    return sums.change > 0 ? sums.error / sums.change : 0;
}

void hemoglobin_add_terms(const Solutes *solutes, const Species *oxygen, const Binding *bindings) {
    const Phases *phases = solutes->phases;
    for (int k = 0; k < phases->node_count; k++) {
        const int i = phases->nodes[k].index;
        if (isnan(oxygen->mean_saturation[phases->nodes[k].cell]))
            continue;
        const real heme = (real)oxygen->solute->heme * phases->capacity[PHASE_CELLS][i];
        solutes->diffusion.diagonal[PHASE_CELLS][i] += heme * bindings[k].slope;
        solutes->diffusion.right[PHASE_CELLS][i] +=
            heme *
            (oxygen->saturation[i] - bindings[k].saturation + bindings[k].slope * bindings[k].at);
    }
}

void hemoglobin_finish(const Solutes *solutes, const Species *oxygen, const Binding *bindings) {
    const Phases *phases = solutes->phases;
    for (int k = 0; k < phases->node_count; k++)
        if (!isnan(oxygen->mean_saturation[phases->nodes[k].cell]))
            oxygen->saturation[phases->nodes[k].index] = bindings[k].saturation;
}
