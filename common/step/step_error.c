#include "step/step_error.h"

#include "base/numbers.h"
#include "kinds/kind.h"
#include "membrane/tension_lag.h"
#include "parallel/ranks.h"

/* A soft cell that is slowed also turns at a slightly wrong rate, and that adds up. In blood at
 * 10/s it comes to about this many times the error of the shape, for each unit of strain. */
static const double SOFT_DRIFT = 6;

void step_error_add(const Cells *cells, const Vec *before, double dt, double *sums) {
    for (const Member *member = cells->members; member < cells->members + cells->count; member++) {
        const Vec *earlier = before + cells_first_site(cells, member);
        const int count = member->cell->sites.data;
        Vec sum = vec(0, 0, 0);
        double squares = 0;
        for (int i = 0; i < count && !cell_is_rigid(member->cell); i++) {
            const Vec change = vec_sub(member->velocity[i], earlier[i]);
            sum = vec_add(sum, change);
            squares += vec_dot(change, change);
        }
        sums[member->index] += dt / 2 * sqrt(fabs(squares - vec_dot(sum, sum) / count) / count);
    }
}

/* A tension t that is withheld lets the area change by t over the area modulus, and the radius by
 * half of that. Dashpots would hold the finest waves of it at any step. */
static Behind lag_error(const Cells *cells, const Member *member, const double *tensions) {
    if (member->withheld == 0)
        return (Behind){0};
    const Behind behind =
        tension_lag_behind(cells, member, tensions + cells_first_site(cells, member));
    const double scale = member->cell->radius / 2 * member->withheld * (1 - member->prompt) /
                         law_stiffness(member->cell).wave_modulus;
    return (Behind){scale * (member->has_dashpots ? behind.smooth : behind.all),
                    scale * behind.smooth};
}

/* A shape falls behind by the speed that is withheld, times the time in which it relaxes. */
static double slowing_error(const Cells *cells, const Member *member) {
    const Cell *cell = member->cell;
    if (member->slowed_by == 0)
        return 0;
    const double time = cells->problem->domain.viscosity * (1 + cell->viscosity_ratio) *
                        cell->radius /
                        (cell->shear_modulus + cell->bending_modulus / square(cell->radius));
    return member->slowed_by * time * (cell_is_stiff(cell) ? 1 : SOFT_DRIFT);
}

/* All grows as the square of the step, but for the tension that is too fine to lag. */
StepError step_error_largest(const Cells *cells, const State *state) {
    double largest[2] = {0};
    for (int m = 0; m < cells->count; m++) {
        const Member *member = cells_in_batch(cells, m);
        const Behind lag = lag_error(cells, member, state->lagging_tension);
        const double rest = state->cycle_error[m] + slowing_error(cells, member);
        largest[0] = worse(largest[0], rest + lag.all);
        largest[1] = worse(largest[1], 4 * rest + fmax(4 * lag.smooth, 1.5 * lag.all));
    }
    ranks_max(largest, 2);
    return (StepError){largest[0], largest[1]};
}
