#include "step/step_error.h"

#include "base/numbers.h"
#include "parallel/ranks.h"

void step_error_add(const Cells *cells, const Vec *before, double dt, double *sums) {
    for (const LocalCell *local = cells->locals; local < cells->locals + cells->count; local++) {
        const Vec *earlier = before + cells_first_site(cells, local);
        const int count = local->cell->sites.data;
        Vec sum = vec(0, 0, 0);
        double squares = 0;
        for (int i = 0; i < count && !cell_is_rigid(local->cell); i++) {
            const Vec change = vec_sub(local->velocity[i], earlier[i]);
            sum = vec_add(sum, change);
            squares += vec_dot(change, change);
        }
        sums[local->index] += dt / 2 * sqrt(fabs(squares - vec_dot(sum, sum) / count) / count);
    }
}

double step_error_largest(const State *state) {
    double largest = 0;
    for (int m = 0; m < state->counts.of[PLACE_CELL]; m++)
        largest = worse(largest, state->cycle_error[m]);
    ranks_max(&largest, 1);
    return largest;
}
