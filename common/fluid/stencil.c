#include "fluid/stencil.h"

#include "base/memory.h"
#include "parallel/ranks.h"

Stencil stencil_new(const Grid *grid) {
    Stencil self = {*grid, .residual = grid_new_field(grid), .direction = grid_new_field(grid),
                    .image = grid_new_field(grid)};
    for (int a = 0; a < 3; a++) {
        self.width[a] = NEW(real, grid->own[a].count + 1);
        self.link[a] = NEW(real, grid->own[a].count + 1);
        for (int i = 0; i <= grid->own[a].count; i++)
            self.width[a][i] = self.link[a][i] = 1;
    }
    return self;
}

void stencil_free(Stencil *stencil) {
    for (int a = 0; a < 3; a++) {
        free(stencil->width[a]);
        free(stencil->link[a]);
    }
    free(stencil->halo.buffer);
    grid_free_vector(&stencil->grid,
                     (VectorField){{stencil->residual, stencil->direction, stencil->image}});
}

static int row_count(const Stencil *self) {
    return (self->grid.own[1].count - self->first_row) * self->grid.own[2].count;
}

/* The coefficients common to one row along x. Multiply the last five by a cell's width in x. */
typedef struct {
    ptrdiff_t first;
    real section; /* the area of the faces across x */
    real below, above, behind, ahead, mass;
} Row;

KERNEL Row row_of(const Stencil *self, int row) {
    const int y = self->first_row + row / self->grid.own[2].count,
              z = row % self->grid.own[2].count;
    const real height = self->width[1][y], depth = self->width[2][z];
    return (Row){grid_index(&self->grid, 0, y, z),  height * depth,
                 depth * self->link[1][y],          depth * self->link[1][y + 1],
                 height * self->link[2][z],         height * self->link[2][z + 1],
                 (real)self->shift * height * depth};
}

void stencil_apply(Stencil *stencil, real *x, real *result) {
    const Grid *grid = &stencil->grid;
    const ptrdiff_t stride_y = grid->stride[1], stride_z = grid->stride[2];
    const real *width = stencil->width[0], *link = stencil->link[0];
    halo_fill(&stencil->halo, grid, &x, 1, 1);
    for (int r = 0; r < row_count(stencil); r++) {
        const Row row = row_of(stencil, r);
        const real *at = x + row.first;
#pragma omp simd
        for (ptrdiff_t i = 0; i < grid->own[0].count; i++)
            result[row.first + i] =
                row.section * (link[i] * (at[i] - at[i - 1]) + link[i + 1] * (at[i] - at[i + 1])) +
                width[i] * (row.mass * at[i] + row.below * (at[i] - at[i - stride_y]) +
                            row.above * (at[i] - at[i + stride_y]) +
                            row.behind * (at[i] - at[i - stride_z]) +
                            row.ahead * (at[i] - at[i + stride_z]));
    }
}

double stencil_dot(const Stencil *stencil, const real *a, const real *b) {
    double sum = 0;
    for (int r = 0; r < row_count(stencil); r++) {
        const ptrdiff_t first = row_of(stencil, r).first;
#pragma omp simd reduction(+ : sum)
        for (ptrdiff_t i = first; i < first + stencil->grid.own[0].count; i++)
            sum += a[i] * b[i];
    }
    ranks_sum(&sum, 1);
    return sum;
}

void stencil_combine(const Stencil *stencil, real *y, double s, double t, const real *x) {
    for (int r = 0; r < row_count(stencil); r++) {
        const ptrdiff_t first = row_of(stencil, r).first;
#pragma omp simd
        for (ptrdiff_t i = first; i < first + stencil->grid.own[0].count; i++)
            y[i] = (s == 0 ? 0 : (real)s * y[i]) + (real)t * x[i];
    }
}

/* residual -= image; direction = s direction + t residual / diagonal; x += direction */
static void chebyshev_update(Stencil *self, real *x, real s, real t) {
    const real *width = self->width[0], *link = self->link[0];
    for (int r = 0; r < row_count(self); r++) {
        const Row row = row_of(self, r);
        const real across = row.mass + row.below + row.above + row.behind + row.ahead;
#pragma omp simd
        for (ptrdiff_t i = 0; i < self->grid.own[0].count; i++) {
            const ptrdiff_t at = row.first + i;
            self->residual[at] -= self->image[at];
            self->direction[at] = (s == 0 ? 0 : s * self->direction[at]) +
                                  t * self->residual[at] /
                                      (row.section * (link[i] + link[i + 1]) + width[i] * across);
            x[at] += self->direction[at];
        }
    }
}

void stencil_chebyshev(Stencil *stencil, const real *b, real *x, bool from_zero, double lowest,
                       int degree) {
    const double middle = (2 + lowest) / 2, half = (2 - lowest) / 2;
    stencil_combine(stencil, stencil->residual, 0, 1, b);
    if (from_zero) {
        stencil_combine(stencil, x, 0, 0, b);
        stencil_combine(stencil, stencil->image, 0, 0, b);
    } else {
        stencil_apply(stencil, x, stencil->image);
    }
    chebyshev_update(stencil, x, 0, (real)(1 / middle));
    double ratio = half / middle;
    for (int k = 1; k < degree; k++) {
        const double next = 1 / (2 * middle / half - ratio);
        stencil_apply(stencil, stencil->direction, stencil->image);
        chebyshev_update(stencil, x, (real)(next * ratio), (real)(2 * next / half));
        ratio = next;
    }
}
