#include "solutes/ledger.h"

#include "base/memory.h"
#include "base/numbers.h"

/* Far below one molecule in any box; its inverse fits in single precision. */
static const double SMALLEST_CONCENTRATION = 1e-30;

/* A field with less than this share of its due has no shape worth keeping, as in a new cell. */
static const double LEAST_SHARE = 0.5;

void ledger_measure(const Phases *phases, Phase phase, real *field, double factor, double *means) {
    const Span span = phases_compartments(phases->problem, phase);
    Sums *sums = NEW(Sums, span.count);
    phases_sum(phases, phase, field, sums);
    for (int k = 0, c = span.first; k < span.count; k++, c++)
        if (phases->volume[c] > 0 && !isnan(means[c]))
            means[c] = factor * sums[k].first / sums[k].weight;
    free(sums);
}

/* c' = constant + c (linear + c quadratic) */
typedef struct {
    real constant, linear, quadratic;
} Correction;

/* What the bounded term cannot do is done by scaling, or by a shift. */
static Correction correction_for(Sums sums, double wanted, double largest) {
    if (sums.weight == 0 || isnan(wanted))
        return (Correction){0, 1, 0};
    const double mean = sums.first / sums.weight;
    if (!(mean > LEAST_SHARE * wanted))
        return (Correction){(real)(wanted - mean), 1, 0};
    const double room = mean - sums.second / (sums.weight * largest),
                 a = room > 0 ? clamp((wanted - mean) / room, -1, 1) : 0,
                 scale = wanted / (mean + a * room);
    return mean + a * room > 0
               ? (Correction){0, (real)(scale * (1 + a)), (real)(-scale * a / largest)}
               : (Correction){0};
}

double ledger_restore(const Phases *phases, Phase phase, real *field, double factor,
                      const double *means) {
    const Span span = phases_compartments(phases->problem, phase);
    Sums *sums = NEW(Sums, span.count);
    Correction *corrections = NEW(Correction, span.count);
    double largest = phases_sum(phases, phase, field, sums), moved = 0;
    ranks_max(&largest, 1);
    for (int k = 0, c = span.first; k < span.count; k++, c++) {
        corrections[k] =
            correction_for(sums[k], means[c] / factor, fmax(largest, SMALLEST_CONCENTRATION));
        if (sums[k].weight > 0 && !isnan(means[c]))
            moved += phases->volume[c] * fabs(means[c] - factor * sums[k].first / sums[k].weight);
    }
    if (phase == PHASE_CELLS) {
        for (const CellNode *node = phases->nodes; node < phases->nodes + phases->node_count;
             node++) {
            const Correction by = corrections[node->cell];
            const real value = field[node->index];
            field[node->index] = by.constant + value * (by.linear + value * by.quadratic);
        }
    } else {
        const Correction by = *corrections;
        EACH_BLOCK(&phases->grid, i) {
            const Lanes value = lanes_load(field + i);
            lanes_store(field + i,
                        by.constant + value * (by.linear +
                                               lanes_min(value, lanes_of(largest)) * by.quadratic));
        }
    }
    FREE_ALL(sums, corrections);
    return moved;
}
