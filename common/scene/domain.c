#include "scene/domain.h"

#include "base/fail.h"
#include "base/numbers.h"

void domain_check_grid(const double cells[3]) {
    for (int a = 0; a < 3; a++)
        REQUIRE(cells[a] >= FEWEST_GRID_CELLS && cells[a] <= MOST_GRID_CELLS,
                "the grid has %.6g cells along %c, outside the limits of %d to %d", cells[a],
                "xyz"[a], FEWEST_GRID_CELLS, MOST_GRID_CELLS);
    REQUIRE(cells[0] * cells[1] * cells[2] <= MOST_GRID_POINTS,
            "a grid of %g x %g x %g cells is above the limit of %g in all", cells[0], cells[1],
            cells[2], MOST_GRID_POINTS);
}

Vec domain_fold(const Domain *domain, Vec point) {
    const Vec period = domain_period(domain);
    for (int a = 0; a < 3; a++)
        if (period.at[a] > 0)
            point.at[a] = wrap(point.at[a], period.at[a]);
    return point;
}

Vec domain_shortest(const Domain *domain, Vec apart) {
    const Vec half = vec_scale(0.5, domain_period(domain));
    return vec_sub(domain_fold(domain, vec_add(apart, half)), half);
}

Vec domain_image(const Domain *domain, Vec point, int axes) {
    const Vec period = domain_period(domain);
    for (int a = 0; a < 3; a++)
        if (axes >> a & 1)
            point.at[a] += point.at[a] < period.at[a] / 2 ? period.at[a] : -period.at[a];
    return point;
}

int domain_images_near(const Domain *domain, const Bounds *a, const Bounds *b, double margin,
                       Vec shifts[MOST_IMAGES]) {
    enum { MOST_PERIODS = 2 }; /* periods to either side of the nearest image */
    const Vec period = domain_period(domain);
    Vec first = vec(0, 0, 0);
    int count[3], total = 1;
    for (int axis = 0; axis < 3 && total > 0; axis++) {
        const double low = b->low.at[axis] - a->high.at[axis] - margin;
        const double high = b->high.at[axis] - a->low.at[axis] + margin, length = period.at[axis];
        count[axis] = low <= 0 && high >= 0;
        if (length > 0) {
            const double middle =
                round((bounds_middle(b).at[axis] - bounds_middle(a).at[axis]) / length);
            first.at[axis] = fmax(ceil(low / length), middle - MOST_PERIODS);
            count[axis] = (int)fmax(0, fmin(floor(high / length), middle + MOST_PERIODS) -
                                           first.at[axis] + 1);
        }
        total *= count[axis];
    }
    for (int i = 0; i < total; i++) {
        const int periods[3] = {i % count[0], i / count[0] % count[1], i / count[0] / count[1]};
        for (int axis = 0; axis < 3; axis++)
            shifts[i].at[axis] = (first.at[axis] + periods[axis]) * period.at[axis];
    }
    return total;
}
