#include "fluid/advection.h"

/* The conservative form of Morinishi et al. (1998): component a of div(u u) is the sum over b of
 *     D_b [(A_a u_b) (A_b u_a)].
 * The loop runs straight through the halos between the rows, where its results are never read. */
void advection_plane(const Grid *grid, const Explicit *terms, int component, int y, real *plane) {
    const ptrdiff_t first = grid_index(grid, 0, y, 0), along = grid->stride[component];
    const ptrdiff_t end = grid_index(grid, grid->own[0].count, 0, grid->own[2].count - 1);
    const real *advected = terms->carrier.of[component] + first;
    const real *start = terms->start.of[component] + first,
               *force = terms->force.of[component] + first;
    const real *across[3] = {terms->carrier.of[0] + first, terms->carrier.of[1] + first,
                             terms->carrier.of[2] + first};
    const ptrdiff_t stride[3] = {1, grid->stride[1], grid->stride[2]};
    const real force_scale = (real)(terms->dt / terms->density),
               flux_scale = (real)(terms->dt / (4 * grid->h));
    const real drive = component == 0 ? (real)terms->drive : 0;
    const real *driven = component == 0 && terms->driven ? terms->driven + first : NULL;
    for (ptrdiff_t i = 0; i < end; i += LANES) {
        const Lanes here = lanes_load(advected + i);
        Lanes flux = {0};
#pragma GCC unroll 3
        for (int b = 0; b < 3; b++) {
            const real *low = across[b] + i, *high = low + stride[b];
            flux += (lanes_load(high) + lanes_load(high - along)) *
                        (here + lanes_load(advected + i + stride[b])) -
                    (lanes_load(low) + lanes_load(low - along)) *
                        (here + lanes_load(advected + i - stride[b]));
        }
        const Lanes fraction =
            driven ? (lanes_load(driven + i) + lanes_load(driven + i - 1)) / 2 : (Lanes){0} + 1;
        lanes_store(plane + i, lanes_load(start + i) +
                                   (force_scale * (lanes_load(force + i) + drive * fraction) -
                                    flux_scale * flux));
    }
}
