#include "openings/duct.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/nearest.h"
#include "base/numbers.h"

/* Grid intervals per hydraulic radius, and SOR sweeps per interval; then SOR's relaxation factor.
 * With these the conductance is accurate to 0.2%. */
enum { STEPS_IN_RADIUS = 16, SWEEPS = 20 };
static const double OVERRELAXATION = 1.8;

/* The most grid intervals in the opening's reach, which bounds the size of the grid. */
static const double MOST_STEPS_IN_REACH = 500;

/* In grid intervals: the margin that gives every point inside the rim four neighbours; and an
 * offset from the count of points that keeps an interpolation within the last interval. */
static const double GRID_MARGIN = 1.5, LAST_POINT_OFFSET = 1.001;

/* The bisections that find the plateau, to 1e-9 of the first bracket. */
enum { BISECTIONS = 30 };

/* A neighbour outside the rim imposes phi = 0 where the rim cuts the link (Gibou et al., 2002). */
static double diagonal_at(const Duct *self, const double *clearance, int i) {
    const int neighbours[4] = {i - 1, i + 1, i - self->n[0], i + self->n[0]};
    double sum = 0;
    for (int k = 0; k < 4; k++)
        sum += clearance[neighbours[k]] > 0 ? 1 : 1 - clearance[neighbours[k]] / clearance[i];
    return sum;
}

Duct duct_new(const Opening *opening) {
    const double step = fmax(2 * opening->area / opening->perimeter / STEPS_IN_RADIUS,
                             opening->reach / MOST_STEPS_IN_REACH);
    const Bounds bounds =
        bounds_grown(bounds_of(opening->corners, opening->corner_count), GRID_MARGIN * step);
    Duct self = {{(int)((bounds.high.y - bounds.low.y) / step) + 1,
                  (int)((bounds.high.z - bounds.low.z) / step) + 1},
                 bounds.low,
                 step};
    const int width = self.n[0], count = width * self.n[1];
    double *phi = self.phi = NEW(double, count), *clearance = NEW(double, count),
           *diagonal = NEW(double, count);
    for (int row = 0; row < self.n[1]; row++)
        for (int i = 0; i < width; i++)
            clearance[row * width + i] =
                opening_clearance(opening, vec_step(self.corner, step, vec(0, i, row)));
    for (int i = 0; i < count; i++)
        diagonal[i] = clearance[i] > 0 ? diagonal_at(&self, clearance, i) : 0;
    for (int sweep = 0; sweep < SWEEPS * STEPS_IN_RADIUS; sweep++)
        for (int i = 0; i < count; i++)
            if (diagonal[i] > 0)
                phi[i] +=
                    OVERRELAXATION *
                    ((step * step + phi[i - 1] + phi[i + 1] + phi[i - width] + phi[i + width]) /
                         diagonal[i] -
                     phi[i]);
    for (int i = 0; i < count; i++)
        self.conductance += phi[i] * step * step;
    FREE_ALL(clearance, diagonal);
    return self;
}

void duct_free(Duct *duct) {
    free(duct->phi);
}

double duct_phi(const Duct *duct, Vec local) {
    const double y = clamp((local.y - duct->corner.y) / duct->step, 0,
                           duct->n[0] - LAST_POINT_OFFSET),
                 z = clamp((local.z - duct->corner.z) / duct->step, 0,
                           duct->n[1] - LAST_POINT_OFFSET);
    double sum = 0;
    for (int k = 0; k < 4; k++) {
        const int i = (int)y + k % 2, row = (int)z + k / 2;
        sum += (1 - fabs(y - i)) * (1 - fabs(z - row)) * duct->phi[row * duct->n[0] + i];
    }
    return sum;
}

double duct_plateau(const Duct *duct, double area, double ratio) {
    double low = 0, high = area;
    for (int halving = 0; halving < BISECTIONS; halving++) {
        const double level = (low + high) / 2;
        double sum = 0;
        for (int i = 0; i < duct->n[0] * duct->n[1]; i++)
            sum += fmin(duct->phi[i], level) * square(duct->step);
        *(level * area < ratio * sum ? &low : &high) = level;
    }
    return high;
}
