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
    if (domain->images.offset != 0)
        point.x -= domain->images.offset * round((point.y - wrap(point.y, period.y)) / period.y);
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

/* The whole periods that shift `a` along an axis to within `margin` of `b`, after `offset`. */
typedef struct {
    double first;
    int count;
} Periods;

static Periods periods_between(const Bounds *a, const Bounds *b, int axis, double offset,
                               double margin, double length) {
    enum { MOST_PERIODS = 2 }; /* to either side of the nearest image */
    const double low = b->low.at[axis] - a->high.at[axis] - offset - margin,
                 high = b->high.at[axis] - a->low.at[axis] - offset + margin;
    if (length == 0)
        return (Periods){0, low <= 0 && high >= 0};
    const double middle = round((bounds_middle(b).at[axis] - bounds_middle(a).at[axis] - offset) /
                                length),
                 first = fmax(ceil(low / length), middle - MOST_PERIODS);
    return (Periods){first,
                     (int)fmax(0, fmin(floor(high / length), middle + MOST_PERIODS) - first + 1)};
}

int domain_images_near(const Domain *domain, const Bounds *a, const Bounds *b, double margin,
                       Vec shifts[MOST_IMAGES]) {
    const Vec period = domain_period(domain);
    const Periods y = periods_between(a, b, 1, 0, margin, period.y),
                  z = periods_between(a, b, 2, 0, margin, period.z);
    int count = 0;
    for (int k = 0; k < z.count; k++)
        for (int j = 0; j < y.count; j++) {
            const double offset = (y.first + j) * domain->images.offset;
            const Periods x = periods_between(a, b, 0, offset, margin, period.x);
            for (int i = 0; i < x.count; i++)
                shifts[count++] = vec((x.first + i) * period.x + offset, (y.first + j) * period.y,
                                      (z.first + k) * period.z);
        }
    return count;
}

Boxes domain_boxes(const Domain *domain, double side, int expected) {
    Boxes boxes = boxes_new(domain_period(domain), side, expected);
    boxes.offset = domain->images.offset;
    return boxes;
}
