#include "coupling/indicator.h"

#include "base/memory.h"

/* Subtracts each column's minimum. A periodic box has no wall to start the sum from, so the minimum
 * is taken to be the outside. */
static void subtract_column_minima(const Grid *grid, real *field) {
    const ptrdiff_t area = grid->stride[1];
    real *least = NEW(real, area);
    COPY(least, grid_plane(grid, field, 0), area);
    for (int pass = 0; pass < 2; pass++)
        for (int y = 0; y < grid->n[1]; y++) {
            real *plane = grid_plane(grid, field, y);
            for (ptrdiff_t i = 0; i < area; i++) {
                if (pass == 0)
                    least[i] = plane[i] < least[i] ? plane[i] : least[i];
                else
                    plane[i] -= least[i];
            }
        }
    free(least);
}

void indicator_build(Route *route, Halo *halo, real *field) {
    const Grid *grid = route->grid;
    const int first = grid->periodic ? 0 : -HALO;
    CLEAR(field - grid->origin, grid->size);
    route_spread(route, (VectorField){{NULL, field, NULL}});
    /* Between walls the ghost rows count, and halo_fold skips their halos. So the sum comes
     * first. */
    if (grid->periodic)
        halo_fold(halo, grid, &field, 1);
    for (int y = first; y < grid->n[1]; y++) {
        real *plane = grid_plane(grid, field, y);
        for (ptrdiff_t i = 0; i < grid->stride[1]; i++)
            plane[i] = (real)grid->h * plane[i] + (y > first ? plane[i - grid->stride[1]] : 0);
    }
    if (grid->periodic)
        subtract_column_minima(grid, field);
    else
        halo_fold(halo, grid, &field, 1);
    for (int side = 0; side < 2; side++)
        CLEAR(grid_plane(grid, field, side ? grid->n[1] : -HALO), HALO * grid->stride[1]);
    halo_fill(halo, grid, &field, 1, HALO);
}
