/* The centre and the variance of a solute's amount. */
#include "base/memory.h"
#include "base/numbers.h"
#include "solutes/species.h"

/* A solute whose longest periodic wave is below this share of its amount fills the period, and is
 * measured in the box as it is. A Gaussian has this at a standard deviation of 0.29 periods. */
static const double LEAST_WAVE = 0.2;

/* Returns the amount in each grid cell, in any unit. It is valid until the work space is next used.
 */
static const real *find_amounts(const Solutes *solutes, const Species *species) {
    const Phases *phases = solutes->phases;
    real *amounts = solutes->work[0];
    EACH_BLOCK(&phases->grid, i) {
        Lanes sum = {0};
        for (Phase p = 0; p < PHASES; p++)
            if (species->field[p])
                sum += (real)solute_partition(species->solute, p) *
                       lanes_load(phases->capacity[p] + i) * lanes_load(species->field[p] + i);
        lanes_store(amounts + i, sum);
    }
    for (const CellNode *node = phases->nodes;
         species->saturation && node < phases->nodes + phases->node_count; node++)
        if (!isnan(species->mean_saturation[node->cell]))
            amounts[node->index] += (real)species->solute->heme *
                                    phases->capacity[PHASE_CELLS][node->index] *
                                    species->saturation[node->index];
    return amounts;
}

/* Sets the amounts in each layer of the grid along an axis. For x, `starts` has the start of the
 * period that is measured in y, as a row that lies in another image has that image's offset. */
static void find_profile(const Grid *grid, const real *amounts, int axis, Vec starts,
                         double *profile) {
    CLEAR(profile, grid->n[axis]);
    double *row_sum = NEW(double, grid->own[0].count);
    for (int y = 0; y < grid->n[1]; y++) {
        const double layer = ceil((starts.y - y - 0.5) / grid->n[1]);
        const int shift =
            axis == 0 ? (int)wrap(round(layer * grid->images->offset / grid->h), grid->n[0]) : 0;
        for (int z = 0; z < grid->own[2].count; z++) {
            const real *row = amounts + grid_index(grid, 0, y, z);
            double sum = 0;
#pragma omp simd reduction(+ : sum)
            for (int x = 0; x < grid->own[0].count; x++) {
                sum += row[x];
                row_sum[x] += row[x];
            }
            if (axis != 0)
                profile[axis == 1 ? y : grid->own[2].first + z] += sum;
        }
        for (int x = 0; axis == 0 && x < grid->own[0].count; x++)
            profile[(grid->own[0].first + x + shift) % grid->n[0]] += row_sum[x];
        CLEAR(row_sum, grid->own[0].count);
    }
    free(row_sum);
    ranks_sum(profile, grid->n[axis]);
}

/* In spacings: the start of the period that is centred on the amount, at its image nearest to
 * `near`. */
static double period_start(const double *profile, int count, double near) {
    double sum = 0, cosines = 0, sines = 0;
    for (int i = 0; i < count; i++) {
        sum += profile[i];
        cosines += profile[i] * cos(2 * M_PI * (i + 0.5) / count);
        sines += profile[i] * sin(2 * M_PI * (i + 0.5) / count);
    }
    if (!(hypot(cosines, sines) > LEAST_WAVE * sum))
        return 0;
    const double middle = wrap(atan2(sines, cosines) / (2 * M_PI), 1) * count;
    return middle - count / 2.0 + (isnan(near) ? 0 : count * round((near - middle) / count));
}

void species_spread(const Solutes *solutes, const Species *species, Vec *centre, Vec *variance) {
    const Grid *grid = &solutes->phases->grid;
    const real *amounts = find_amounts(solutes, species);
    double profile[MOST_GRID_CELLS];
    Vec starts = vec(0, 0, 0);
    for (int a = 2; a >= 0; a--) {
        const int n = grid->n[a];
        find_profile(grid, amounts, a, starts, profile);
        if (domain_period(&solutes->problem->domain).at[a] > 0)
            starts.at[a] = period_start(profile, n, centre->at[a] / grid->h);
        double sums[3] = {0};
        for (int i = 0; i < n; i++) {
            const double place = wrap(i + 0.5 - starts.at[a], n);
            sums[0] += profile[i];
            sums[1] += profile[i] * place;
            sums[2] += profile[i] * place * place;
        }
        centre->at[a] = grid->h * (starts.at[a] + sums[1] / sums[0]);
        variance->at[a] = square(grid->h) * (sums[2] / sums[0] - square(sums[1] / sums[0]));
    }
}
