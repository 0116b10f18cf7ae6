#include "fluid/viscosity_contrast.h"

#include "base/memory.h"

enum { SHEAR_PLANES = 5 };

/* Vector loops run past the end of a plane. */
static ptrdiff_t plane_room(const Grid *grid) {
    return grid->stride[1] + (ptrdiff_t)2 * LANES;
}

/* The share of an error that a step's passes may leave. It delays the flow by about a step. */
static const double MOST_LEFT = 0.51;

/* An odd number would overshoot the most viscous fluid, and so set walls and membranes ringing. */
static int passes_for(ViscosityRange range) {
    const double rate = acosh((range.most + range.least) / (range.most - range.least));
    return 2 * (int)fmax(1, ceil(acosh(1 / MOST_LEFT) / rate / 2));
}

ViscosityContrast contrast_new(const Grid *grid, ViscosityRange range) {
    return (ViscosityContrast){grid_new_field(grid),  range,
                               passes_for(range),     grid_new_vector(grid),
                               grid_new_vector(grid), NEW(real, SHEAR_PLANES * plane_room(grid))};
}

void contrast_free(const Grid *grid, ViscosityContrast *contrast) {
    grid_free_field(grid, contrast->extra);
    grid_free_vector(grid, contrast->start);
    grid_free_vector(grid, contrast->trial);
    free(contrast->shear);
}

void contrast_from_root(const Grid *grid, const ViscosityContrast *contrast, double viscosity) {
    real *extra = contrast->extra - grid->origin;
    const real least = (real)(sqrt(contrast->range.least) - 1),
               most = (real)(sqrt(contrast->range.most) - 1);
#pragma omp simd
    for (ptrdiff_t i = 0; i < grid->size; i++) {
        const real rise = extra[i] > most ? most : extra[i] > least ? extra[i] : least;
        extra[i] = (real)viscosity * rise * (2 + rise);
    }
}

static ptrdiff_t plane_length(const Grid *grid) {
    return grid_index(grid, grid->own[0].count, 0, grid->own[2].count - 1);
}

/* Stress a, b on the edges that are lowest along both, in the grid cells of one y, times h. Those
 * across y are kept for two planes. */
static real *shear_of(const Grid *grid, const ViscosityContrast *contrast, int a, int b, int y) {
    return contrast->shear + plane_room(grid) * (a + b == 2 ? 4 : a + b - 1 + y % 2);
}

static void take_shear(const Grid *grid, const ViscosityContrast *contrast, VectorField velocity,
                       int a, int b, int y) {
    const ptrdiff_t first = y * grid->stride[1], da = grid->stride[a], db = grid->stride[b];
    const real *extra = contrast->extra + first, *u = velocity.of[a] + first,
               *v = velocity.of[b] + first;
    real *shear = shear_of(grid, contrast, a, b, y);
    for (ptrdiff_t i = 0, end = plane_length(grid) + grid->stride[2]; i < end; i += LANES) {
        const Lanes viscosity = (lanes_load(extra + i) + lanes_load(extra + i - da) +
                                 lanes_load(extra + i - db) + lanes_load(extra + i - da - db)) /
                                4;
        lanes_store(shear + i, viscosity * (lanes_load(u + i) - lanes_load(u + i - db) +
                                            lanes_load(v + i) - lanes_load(v + i - da)));
    }
}

void contrast_take_plane(const Grid *grid, const ViscosityContrast *contrast, VectorField velocity,
                         int y) {
    take_shear(grid, contrast, velocity, 0, 2, y);
    for (int next = y > 0 ? y + 1 : 0; next <= y + 1; next++) {
        take_shear(grid, contrast, velocity, 0, 1, next);
        take_shear(grid, contrast, velocity, 2, 1, next);
    }
}

void contrast_add_plane(const Grid *grid, const ViscosityContrast *contrast, VectorField velocity,
                        int component, int y, double multiple, real *plane) {
    const ptrdiff_t first = y * grid->stride[1], along = grid->stride[component];
    const real *extra = contrast->extra + first, *u = velocity.of[component] + first,
               *start = contrast->start.of[component] + first;
    const real *low[2], *high[2], scale = (real)(multiple / (grid->h * grid->h));
    for (int k = 0; k < 2; k++) {
        const int b = (component + 1 + k) % 3;
        low[k] = shear_of(grid, contrast, component, b, y);
        high[k] = b == 1 ? shear_of(grid, contrast, component, b, y + 1) : low[k] + grid->stride[b];
    }
    for (ptrdiff_t i = 0, end = plane_length(grid); i < end; i += LANES) {
        const Lanes here = lanes_load(u + i);
        const Lanes normal = lanes_load(extra + i) * (lanes_load(u + i + along) - here) -
                             lanes_load(extra + i - along) * (here - lanes_load(u + i - along));
        const Lanes shear = lanes_load(high[0] + i) - lanes_load(low[0] + i) +
                            lanes_load(high[1] + i) - lanes_load(low[1] + i);
        lanes_store(plane + i, lanes_load(start + i) + scale * (2 * normal + shear));
    }
}

/* A pass solves with the plasma's viscosity, so it finds the local ratio times an error. Taking one
 * over each Chebyshev node of the range leaves the least of any error. Small and large weights take
 * turns, so that nothing grows large in between. */
double contrast_weight(const ViscosityContrast *contrast, int pass) {
    const ViscosityRange range = contrast->range;
    const int turn = pass % 2 ? contrast->passes - 1 - pass / 2 : pass / 2;
    const double node = cos(M_PI * (turn + 0.5) / contrast->passes);
    return 2 / (range.most + range.least + (range.most - range.least) * node);
}
