#include "fluid/sharpen.h"

#include "base/memory.h"

Sharpener sharpen_new(Fluid *fluid, double weight, double top) {
    Sharpener self = {fluid, weight, fluid->grid, grid_new_vector(&fluid->grid)};
    if (!fluid->grid.periodic)
        self.band.own[1].count = (int)fmin(fluid->grid.n[1], ceil(top / fluid->grid.h) + HALO + 2);
    return self;
}

void sharpen_free(Sharpener *sharpener) {
    if (sharpener->fluid)
        grid_free_vector(&sharpener->band, sharpener->smeared);
}

void sharpen_clear(const Sharpener *sharpener) {
    const Grid *band = &sharpener->band;
    for (int c = 0; c < 3; c++)
        CLEAR(sharpener->smeared.of[c] - band->origin,
              (band->own[1].count + 2 * HALO) * band->stride[1]);
}

static void add_filtered(const Grid *grid, double weight, const real *from, real *to) {
    const real middle = (real)(1 + 6 * weight), side = (real)weight;
    const ptrdiff_t stride_y = grid->stride[1], stride_z = grid->stride[2];
    for (int y = 0; y < grid->own[1].count; y++)
        for (int z = 0; z < grid->own[2].count; z++) {
            const real *restrict f = from + grid_index(grid, 0, y, z);
            real *restrict sum = to + grid_index(grid, 0, y, z);
#pragma omp simd
            for (ptrdiff_t x = 0; x < grid->own[0].count; x++)
                sum[x] += middle * f[x] -
                          side * ((f[x - 1] + f[x + 1]) + (f[x - stride_y] + f[x + stride_y]) +
                                  (f[x - stride_z] + f[x + stride_z]));
        }
}

/* Sets a row beyond or on a wall to a multiple of another. */
static void mirror_row(const Grid *grid, real *field, int to, int from, real sign) {
    real *ghost = grid_plane(grid, field, to);
    const real *inner = grid_plane(grid, field, from);
    for (ptrdiff_t i = 0; i < grid->stride[1]; i++)
        ghost[i] = sign * inner[i];
}

/* A force is odd about a wall of the box. v lies on the walls, so there it is zero. */
void sharpen_add(const Sharpener *sharpener) {
    Fluid *fluid = sharpener->fluid;
    const Grid *band = &sharpener->band;
    real *const *smeared = sharpener->smeared.of;
    const int rows = band->n[1];
    fluid_fold_walls(band, sharpener->smeared);
    halo_fold(&fluid->halo, band, smeared, 3);
    halo_fill(&fluid->halo, band, smeared, 3, 1);
    for (int c = 0; c < 3; c++) {
        if (!band->periodic) {
            mirror_row(band, smeared[c], c == 1 ? 0 : -1, 0, c == 1 ? 0 : -1);
            mirror_row(band, smeared[c], rows, rows - 1, c == 1 ? 0 : -1);
        }
        add_filtered(band, sharpener->weight, smeared[c], fluid->force.of[c]);
    }
}

void sharpen_scalar(const Sharpener *sharpener, real *field) {
    Fluid *fluid = sharpener->fluid;
    const Grid *grid = &fluid->grid;
    real *before = grid_new_field(grid);
    COPY(before - grid->origin, field - grid->origin, grid->size);
    if (!grid->periodic) {
        mirror_row(grid, before, -1, 0, 1);
        mirror_row(grid, before, grid->n[1], grid->n[1] - 1, 1);
    }
    CLEAR(field - grid->origin, grid->size);
    add_filtered(grid, sharpener->weight, before, field);
    halo_fill(&fluid->halo, grid, &field, 1, HALO);
    grid_free_field(grid, before);
}
