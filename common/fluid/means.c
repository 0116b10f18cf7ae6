#include "fluid/means.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "parallel/ranks.h"
#include "scene/driving.h"

static void average_along_x(const Fluid *fluid, double *section) {
    const Grid *grid = &fluid->grid;
    CLEAR(section, grid->n[1] * grid->n[2]);
    for (int y = 0; y < grid->n[1]; y++)
        for (int z = 0; z < grid->own[2].count; z++)
            for (int x = 0; x < grid->own[0].count; x++)
                section[y * grid->n[2] + grid->own[2].first + z] +=
                    fluid->velocity.of[0][grid_index(grid, x, y, z)] / (double)grid->n[0];
    ranks_sum(section, grid->n[1] * grid->n[2]);
}

/* Sums over the lumen alone: the fluid behind a vessel's wall creeps at a thousandth of the blood's
 * speed, but there may be a hundred times as much of it. */
static double lumen_flow_rate(const Fluid *fluid, const real *u) {
    const Grid *grid = &fluid->grid;
    double sum = 0;
    for (int y = 0; y < grid->n[1]; y++)
        for (int z = 0; z < grid->own[2].count; z++) {
            const ptrdiff_t first = grid_index(grid, 0, y, z);
            for (ptrdiff_t i = first; i < first + grid->own[0].count; i++)
                sum += fluid->lumen[i] * u[i];
        }
    ranks_sum(&sum, 1);
    return sum * square(grid->h) / grid->n[0];
}

/* Sets this rank's part of a component's mean at each y, and returns the local sum of squares. */
static double average_rows(const Grid *grid, const real *component, double *means) {
    double squares = 0;
    for (int y = 0; y < grid->n[1]; y++) {
        double sum = 0, sum_of_squares = 0;
        for (int z = 0; z < grid->own[2].count; z++) {
            const real *row = component + grid_index(grid, 0, y, z);
#pragma omp simd reduction(+ : sum, sum_of_squares)
            for (int x = 0; x < grid->own[0].count; x++) {
                sum += row[x];
                sum_of_squares += square(row[x]);
            }
        }
        means[y] = sum / ((double)grid->n[0] * grid->n[2]);
        squares += sum_of_squares;
    }
    return squares;
}

double means_flow_rate(const Fluid *fluid, VectorField velocity, bool sliding) {
    if (fluid->lumen)
        return lumen_flow_rate(fluid, velocity.of[0]);
    double means[MOST_GRID_CELLS];
    average_rows(&fluid->grid, velocity.of[0], means);
    ranks_sum(means, fluid->grid.n[1]);
    Domain domain = fluid->domain;
    domain.top_speed *= sliding;
    domain.bottom_speed *= sliding;
    return driving_flow_rate(&domain, means);
}

/* -rho u' u', where u' is the velocity at a centre less the mean of its row. */
static void describe_fluctuations(const Fluid *fluid, const double *means, Frame *frame) {
    const Grid *grid = &fluid->grid;
    Matrix sum = {0};
    for (int y = 0; y < grid->n[1]; y++)
        for (int z = 0; z < grid->own[2].count; z++)
            for (ptrdiff_t i = grid_index(grid, 0, y, z), end = i + grid->own[0].count; i < end;
                 i++) {
                Vec u;
                for (int c = 0; c < 3; c++)
                    u.at[c] =
                        (fluid->velocity.of[c][i] + fluid->velocity.of[c][i + grid->stride[c]]) /
                            2 -
                        means[c * grid->n[1] + y];
                matrix_add_outer(&sum, 1, u);
            }
    ranks_sum((double *)&sum, 9);
    const double scale = -fluid->domain.density / grid->n[0] / grid->n[1] / grid->n[2];
    frame->reynolds_normal = vec_scale(scale, vec(sum.row[0].x, sum.row[1].y, sum.row[2].z));
    frame->reynolds_shear = vec_scale(scale, vec(sum.row[1].z, sum.row[2].x, sum.row[0].y));
}

void means_describe(const Fluid *fluid, Frame *frame) {
    const Grid *grid = &fluid->grid;
    const int ny = grid->n[1];
    double *sums = NEW(double, 3 * ny + 1), *squares = sums + (ptrdiff_t)3 * ny;
    for (int c = 0; c < 3; c++)
        *squares += average_rows(grid, fluid->velocity.of[c], sums + (ptrdiff_t)c * ny);
    ranks_sum(sums, 3 * ny + 1);
    COPY(frame->mean_u, sums, ny);
    COPY(frame->mean_w, sums + (ptrdiff_t)2 * ny, ny);
    frame->kinetic_energy = fluid->domain.density / 2 * *squares * pow(grid->h, 3);
    describe_fluctuations(fluid, sums, frame);
    free(sums);
    frame->vessel_flow_rate = fluid->lumen ? lumen_flow_rate(fluid, fluid->velocity.of[0]) : NAN;
    if (frame->section_u)
        average_along_x(fluid, frame->section_u);
}
