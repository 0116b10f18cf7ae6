#include "fluid/grid.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "parallel/ranks.h"

/* A factor on the cost of dividing x as well as z. Slabs need one transpose where columns need
 * three, so slabs are preferred until their halos outweigh that. */
static const double COLUMN_PENALTY = 1.3;

/* The cost is a rank's points in one plane, halos included. It is infinite if a part would be too
 * thin for its halo, or empty in the Fourier transforms, which divide y and z among the ranks along
 * x, and the x modes among those along z. */
static double partition_cost(const int n[3], int along_x, int along_z) {
    if (n[0] < HALO * along_x || n[2] < HALO * along_z || n[1] < along_x || n[2] < along_x ||
        n[0] / 2 + 1 < along_z)
        return INFINITY;
    return (divide_up(n[0], along_x) + 2.0 * HALO) * (divide_up(n[2], along_z) + 2.0 * HALO) *
           (along_x > 1 ? COLUMN_PENALTY : 1);
}

static bool try_partition(const int n[3], int ranks, int parts[3]) {
    double least = INFINITY;
    for (int along_x = 1; along_x <= min_int(ranks, n[0]); along_x++) {
        const double cost =
            ranks % along_x ? INFINITY : partition_cost(n, along_x, ranks / along_x);
        if (cost < least) {
            least = cost;
            parts[0] = along_x;
            parts[1] = 1;
            parts[2] = ranks / along_x;
        }
    }
    return least < INFINITY;
}

void grid_divide(const int n[3], int ranks, int parts[3]) {
    int fewer = ranks;
    while (!try_partition(n, fewer, parts))
        fewer--;
    REQUIRE(fewer == ranks,
            "%d ranks cannot share a grid of %d x %d x %d, as each needs %d cells in x and in z; "
            "%d can",
            ranks, n[0], n[1], n[2], HALO, fewer);
}

void grid_set_strides(Grid *grid) {
    grid->stride[0] = 1;
    grid->stride[2] = grid->own[0].count + 2 * HALO;
    grid->stride[1] = grid->stride[2] * (grid->own[2].count + 2 * HALO);
    grid->origin = grid_index(grid, HALO, HALO, HALO);
    grid->size = grid->stride[1] * (grid->own[1].count + 2 * HALO);
}

Grid grid_new(const Domain *domain) {
    Grid grid = {.h = domain->spacing,
                 .periodic = domain->periodic,
                 .images = &domain->images,
                 .parts = {1, 1, 1}};
    grid_divide(domain->n, ranks_count(), grid.parts);
    grid.part[0] = ranks_this() % grid.parts[0];
    grid.part[2] = ranks_this() / grid.parts[0];
    for (int a = 0; a < 3; a++) {
        grid.n[a] = domain->n[a];
        grid.own[a] = span_part(grid.n[a], grid.parts[a], grid.part[a]);
    }
    grid_set_strides(&grid);
    REQUIRE(grid.size < INT32_MAX, "each rank would hold %td grid points; use more ranks",
            grid.size);
    return grid;
}

int grid_owner(const Grid *grid, Vec point) {
    int part[3];
    for (int a = 0; a < 3; a++)
        part[a] = span_owner(grid->n[a], grid->parts[a],
                             wrap_int((int)floor(point.at[a] / grid->h), grid->n[a]));
    return grid_rank(grid, part[0], part[2]);
}

/* Vector loops may run past the end by a register. */
real *grid_new_field(const Grid *grid) {
    return NEW(real, grid->size + LANES) + grid->origin;
}

void grid_free_field(const Grid *grid, real *field) {
    if (field)
        free(field - grid->origin);
}

VectorField grid_new_vector(const Grid *grid) {
    return (VectorField){{grid_new_field(grid), grid_new_field(grid), grid_new_field(grid)}};
}

void grid_free_vector(const Grid *grid, VectorField field) {
    for (int a = 0; a < 3; a++)
        grid_free_field(grid, field.of[a]);
}
