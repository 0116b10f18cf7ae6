/* One step of the solutes. */
#include "solutes/ledger.h"
#include "solutes/species.h"
#include "solutes/transport.h"

#ifdef __SSE__
#include <xmmintrin.h>
#endif

/* The tails of a diffusing field are subnormal numbers, on which x86 is slow. These make them 0,
 * and undo that. */
static unsigned flush_subnormals(void) {
#ifdef __SSE__
    const unsigned before = _mm_getcsr();
    _mm_setcsr(before | _MM_FLUSH_ZERO_ON);
    return before;
#else
    return 0;
#endif
}

static void keep_subnormals(unsigned before) {
#ifdef __SSE__
    _mm_setcsr(before);
#endif
    (void)before;
}

double species_amount(const Solutes *solutes, const Species *species, Span compartments) {
    double amount = 0;
    for (int c = compartments.first; c < compartments.first + compartments.count; c++)
        amount += solutes->volume[c] > 0
                      ? solutes->volume[c] * species_content(species, solutes->problem, c)
                      : 0;
    return amount;
}

void species_fill_cell(const Species *species, const Problem *problem, int cell,
                       double concentration) {
    species->mean[cell] = concentration;
    if (species->saturation)
        species->mean_saturation[cell] =
            problem->cells[cell].kind == KIND_RBC
                ? solute_saturation(species->solute,
                                    concentration / species->solute->partition[PHASE_CELLS])
                : NAN;
}

/* A surface's openness is B / (1 + B), for the Biot number B = P h / D of a grid cell. */
void species_extend(const Solutes *solutes, const Species *species) {
    const Solute *solute = species->solute;
    double openness[PHASES] = {0};
    for (Phase p = PHASE_CELLS; p < PHASES; p++) {
        const double surface = solute->permeability[p] * solutes->problem->domain.spacing;
        openness[p] = surface > 0 && solute->diffusivity[PHASE_PLASMA] > 0
                          ? surface / (surface + solute->diffusivity[PHASE_PLASMA])
                          : 0;
    }
    transport_extend(solutes->phases, species->field, openness, solutes->work[0]);
    transport_extend(solutes->phases, (real *[PHASES]){[PHASE_CELLS] = species->saturation},
                     openness, solutes->work[0]);
}

void species_restore(const Solutes *solutes, const Species *species) {
    for (Phase p = 0; p < PHASES; p++)
        if (species->field[p])
            species->totals->restored +=
                ledger_restore(solutes->phases, p, species->field[p],
                               solute_partition(species->solute, p), species->mean);
    if (species->saturation)
        species->totals->restored +=
            species->solute->heme * ledger_restore(solutes->phases, PHASE_CELLS,
                                                   species->saturation, 1,
                                                   species->mean_saturation);
}

void solutes_step(Solutes *solutes, double dt) {
    const unsigned mode = flush_subnormals();
    solutes_gather_cells(solutes, dt);
    solutes_carry(solutes, dt);
    solutes_cut_grid(solutes);
    EACH_SPECIES(solutes, species) {
        species_restore(solutes, species);
        species_react(solutes, species, dt);
        species_extend(solutes, species);
        if (solutes->state->age == 0)
            species_spread(solutes, species, &species->totals->centre, &(Vec){{0}});
    }
    keep_subnormals(mode);
}

const double *solutes_agonist(const Solutes *solutes) {
    return solutes ? solutes->agonist : NULL;
}

double solutes_iterations(const Solutes *solutes) {
    return solutes->diffusion.iterations;
}

double solutes_misses(const Solutes *solutes) {
    return solutes->diffusion.misses;
}
