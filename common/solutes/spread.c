/* The centre and the variance of a solute's amount. */
#include "base/memory.h"
#include "base/numbers.h"
#include "solutes/species.h"

/* A solute whose longest periodic wave is below this share of its amount fills the period, and is
 * measured in the box as it is. A Gaussian has this at a standard deviation of 0.29 periods. */
static const double LEAST_WAVE = 0.2;

/* The amounts in each layer of the grid along each axis, one axis after another. */
typedef struct {
    const Grid *grid;
    double *along[3];
    real *line; /* the sums over y, for a plane of the grid */
} Profiles;

static void add_field(const Profiles *self, const real *capacity, const real *field, real factor) {
    const Grid *grid = self->grid;
    for (int y = 0; y < grid->n[1]; y++) {
        Lanes sum = {0};
        real *line = self->line - y * grid->stride[1];
        EACH_BLOCK_OF(grid, y, i) {
            const Lanes amount = factor * lanes_load(capacity + i) * lanes_load(field + i);
            lanes_store(line + i, lanes_load(line + i) + amount);
            sum += amount;
        }
        self->along[1][y] += lanes_sum(sum);
    }
}

static void find_profiles(const Solutes *solutes, const Species *species, const Profiles *self) {
    const Phases *phases = solutes->phases;
    const Grid *grid = self->grid;
    for (Phase p = 0; p < PHASES; p++)
        if (species->field[p])
            add_field(self, phases->capacity[p], species->field[p],
                      (real)solute_partition(species->solute, p));
    if (species->saturation) {
        real *bound = solutes->work[0];
        for (const CellNode *node = phases->nodes; node < phases->nodes + phases->node_count;
             node++)
            bound[node->index] =
                isnan(species->mean_saturation[node->cell]) ? 0 : species->saturation[node->index];
        add_field(self, phases->capacity[PHASE_CELLS], bound, (real)species->solute->heme);
    }
    for (int z = 0; z < grid->own[2].count; z++)
        for (int x = 0; x < grid->own[0].count; x++) {
            self->along[0][grid->own[0].first + x] += self->line[grid_index(grid, x, 0, z)];
            self->along[2][grid->own[2].first + z] += self->line[grid_index(grid, x, 0, z)];
        }
    ranks_sum(self->along[0], grid->n[0] + grid->n[1] + grid->n[2]);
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
    const int *n = grid->n;
    double *all = NEW(double, n[0] + n[1] + n[2]);
    const Profiles profiles = {
        grid, {all, all + n[0], all + n[0] + n[1]}, NEW(real, grid->stride[1])};
    find_profiles(solutes, species, &profiles);
    for (int a = 0; a < 3; a++) {
        const double start = domain_period(&solutes->problem->domain).at[a] > 0
                                 ? period_start(profiles.along[a], n[a], centre->at[a] / grid->h)
                                 : 0;
        double sums[3] = {0};
        for (int i = 0; i < n[a]; i++) {
            const double place = wrap(i + 0.5 - start, n[a]);
            sums[0] += profiles.along[a][i];
            sums[1] += profiles.along[a][i] * place;
            sums[2] += profiles.along[a][i] * place * place;
        }
        centre->at[a] = grid->h * (start + sums[1] / sums[0]);
        variance->at[a] = square(grid->h) * (sums[2] / sums[0] - square(sums[1] / sums[0]));
    }
    FREE_ALL(all, profiles.line);
}
