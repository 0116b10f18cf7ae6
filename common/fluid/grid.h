/* The MAC grid, divided among the ranks into columns that reach from wall to wall.
 *
 * A field is stored [y][z][x] with a halo on every side. Component a of a vector lies on the
 * lower face, across axis a, of its grid cell. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/real.h"
#include "scene/domain.h"

/* The reach of the four-point kernels. */
enum { HALO = 2 };

typedef struct {
    int first, count;
} Span;

static inline Span span_part(int length, int parts, int part) {
    const int first = (int)((int64_t)length * part / parts);
    return (Span){first, (int)((int64_t)length * (part + 1) / parts) - first};
}

/* The part that holds an index. */
static inline int span_owner(int length, int parts, int index) {
    return (int)((((int64_t)index + 1) * parts - 1) / length);
}

typedef struct {
    int n[3];
    double h;
    bool periodic;
    const Images *images;  /* of the domain that it was made for */
    int parts[3], part[3]; /* ranks along each axis, and this one's place; y is never divided */
    Span own[3];
    ptrdiff_t stride[3];
    ptrdiff_t origin, size; /* where index (0, 0, 0) lies in a field's memory, and its length */
} Grid;

/* Chooses the partition of the grid, or exits with an error if there is none for so many ranks. */
void grid_divide(const int n[3], int ranks, int parts[3]);

Grid grid_new(const Domain *domain);

/* Sets `stride`, `origin` and `size` from the counts in `own`. */
void grid_set_strides(Grid *grid);

static inline int grid_rank(const Grid *grid, int part_x, int part_z) {
    return part_z * grid->parts[0] + part_x;
}

/* The rank whose column holds a point of the box. */
int grid_owner(const Grid *grid, Vec point);

static inline ptrdiff_t grid_index(const Grid *grid, ptrdiff_t x, ptrdiff_t y, ptrdiff_t z) {
    return y * grid->stride[1] + z * grid->stride[2] + x;
}

/* One y of a field, halos included. */
static inline real *grid_plane(const Grid *grid, real *field, int y) {
    return field + grid_index(grid, -HALO, y, -HALO);
}

/* The result points at index (0, 0, 0). */
real *grid_new_field(const Grid *grid);
void grid_free_field(const Grid *grid, real *field);

typedef struct {
    real *of[3];
} VectorField;

VectorField grid_new_vector(const Grid *grid);
void grid_free_vector(const Grid *grid, VectorField field);
