#include "fluid/multigrid.h"

#include "base/numbers.h"

/* The modes that a coarser grid cannot hold have scaled eigenvalues from 1/3 to 2. The smoother
 * targets those from SMOOTHED_FROM up, and at this degree damps them by a factor of four or
 * more. */
enum { SMOOTHING_DEGREE = 3 };
static const double SMOOTHED_FROM = 0.25;

/* A level merges `count` of the finest cells in groups of 2^level; the last may be smaller. */
static int cells_on_level(int count, int level) {
    return divide_up(count, 1 << level);
}

static real width_on_level(int count, int level, int cell) {
    return (real)min_int(1 << level, count - (cell << level));
}

/* The width of a local cell of the grid, or of the neighbouring rank's cell beyond either end. */
static real width_at(const Grid *fine, int axis, int level, int cell) {
    const int local_count = fine->own[axis].count,
              side = cell < 0 ? -1 : cell >= cells_on_level(local_count, level);
    const int count = span_part(fine->n[axis], fine->parts[axis],
                                wrap_int(fine->part[axis] + side, fine->parts[axis]))
                          .count;
    return width_on_level(count, level,
                          side < 0   ? cells_on_level(count, level) - 1
                          : side > 0 ? 0
                                     : cell);
}

static Stencil stencil_on_level(const Grid *fine, int level) {
    Grid grid = *fine;
    for (int a = 0; a < 3; a++)
        grid.own[a].count = cells_on_level(fine->own[a].count, level);
    grid_set_strides(&grid);
    Stencil stencil = stencil_new(&grid);
    for (int a = 0; a < 3; a++)
        for (int i = 0; i <= grid.own[a].count; i++) {
            const bool on_wall = a == 1 && !grid.periodic && (i == 0 || i == grid.own[a].count);
            stencil.width[a][i] = width_at(fine, a, level, i);
            stencil.link[a][i] =
                on_wall ? 0 : 2 / (width_at(fine, a, level, i - 1) + width_at(fine, a, level, i));
        }
    return stencil;
}

/* Coarsening stops when a divided axis is down to a cell for each rank, or the longest to two. */
static int level_count(const Grid *grid) {
    int limit = max_int(grid->n[0], max_int(grid->n[1], grid->n[2])) / 2, count = 1;
    for (int a = 0; a < 3; a++)
        if (grid->parts[a] > 1)
            limit = min_int(limit, grid->n[a] / grid->parts[a]);
    while (1 << count <= limit)
        count++;
    return count;
}

Multigrid multigrid_new(const Grid *grid) {
    Multigrid self = {level_count(grid)};
    for (int l = 0; l < self.count; l++) {
        self.levels[l] = stencil_on_level(grid, l);
        self.right[l] = l ? grid_new_field(&self.levels[l].grid) : NULL;
        self.solution[l] = l ? grid_new_field(&self.levels[l].grid) : NULL;
    }
    return self;
}

void multigrid_free(Multigrid *multigrid) {
    for (int l = 0; l < multigrid->count; l++) {
        grid_free_field(&multigrid->levels[l].grid, multigrid->right[l]);
        grid_free_field(&multigrid->levels[l].grid, multigrid->solution[l]);
        stencil_free(&multigrid->levels[l]);
    }
}

/* Adds each fine cell's value to its coarse cell's, or the other way. */
static void transfer(const Grid *fine_grid, real *fine, const Grid *coarse_grid, real *coarse,
                     bool to_coarse) {
    for (int y = 0; y < fine_grid->own[1].count; y++)
        for (int z = 0; z < fine_grid->own[2].count; z++) {
            real *fine_row = fine + grid_index(fine_grid, 0, y, z),
                 *coarse_row = coarse + grid_index(coarse_grid, 0, y / 2, z / 2);
            for (int x = 0; x < fine_grid->own[0].count; x++) {
                if (to_coarse)
                    coarse_row[x / 2] += fine_row[x];
                else
                    fine_row[x] += coarse_row[x / 2];
            }
        }
}

/* On the coarsest level, Chebyshev iteration runs long enough to serve as the solver. */
static void solve_coarsest(Stencil *stencil, int level, const real *b, real *x, bool from_zero) {
    const int *n = stencil->grid.n,
              across = cells_on_level(max_int(n[0], max_int(n[1], n[2])), level);
    stencil_chebyshev(stencil, b, x, from_zero, 1 / square(across + 1), 2 * across + 2);
}

/* A W-cycle: with constant interpolation, a V-cycle would slow down as levels are added. */
static void cycle(Multigrid *self, int level, const real *b, real *x, bool from_zero) {
    Stencil *fine = &self->levels[level], *coarse = fine + 1;
    if (level == self->count - 1) {
        solve_coarsest(fine, level, b, x, from_zero);
        return;
    }
    real *right = self->right[level + 1], *correction = self->solution[level + 1];
    stencil_chebyshev(fine, b, x, from_zero, SMOOTHED_FROM, SMOOTHING_DEGREE);
    stencil_apply(fine, x, fine->image);
    stencil_combine(fine, fine->image, -1, 1, b);
    stencil_combine(coarse, right, 0, 0, coarse->residual);
    transfer(&fine->grid, fine->image, &coarse->grid, right, true);
    for (int visit = 0; visit < 2; visit++)
        cycle(self, level + 1, right, correction, visit == 0);
    transfer(&fine->grid, x, &coarse->grid, correction, false);
    stencil_chebyshev(fine, b, x, false, SMOOTHED_FROM, SMOOTHING_DEGREE);
}

void multigrid_cycle(Multigrid *multigrid, const real *b, real *x) {
    cycle(multigrid, 0, b, x, true);
}
