#include "membrane/thinning.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/dashpots.h"

/* D is taken where the step began, since there a rigid motion has none. */
double thinning_viscosities(const Cell *cell, const Vec *positions, const Vec *velocities,
                            double dt, double *viscosities) {
    const int count = cell->sites.data;
    const Triangle *triangles = sites_triangles(count);
    double *areas = NEW(double, count), *powers = viscosities, least = INFINITY;
    CLEAR(powers, count);
    for (int t = 0; t < sites_triangle_count(count) && cell_thins(cell); t++) {
        const int *corner = triangles[t].corner;
        Vec side[3], rates;
        for (int k = 0; k < 3; k++) {
            const int from = corner[k], to = corner[(k + 1) % 3];
            const Vec apart = vec_sub(velocities[to], velocities[from]);
            side[k] = vec_step(vec_sub(positions[to], positions[from]), -dt, apart);
            rates.at[k] = vec_dot(side[k], apart);
        }
        const double area = vec_norm(vec_cross(side[0], side[1])) / 2,
                     power =
                         vec_dot(rates, matrix_apply(dashpots_resistance(side, area, 1), rates));
        for (int k = 0; k < 3; k++) {
            powers[corner[k]] += power;
            areas[corner[k]] += area;
        }
    }
    for (int i = 0; i < count; i++)
        viscosities[i] = areas[i] > 0
                             ? pow(1 + powers[i] / (areas[i] * square(cell->thinning_rate)),
                                   (cell->flow_index - 1) / 2)
                             : 1;
    sites_smooth(viscosities, count, 1);
    for (int i = 0; i < count; i++)
        least = fmin(least, viscosities[i] *= cell->membrane_viscosity);
    free(areas);
    return least;
}
