/* A cell's shapes, centred on the origin. All but shape_placed_points use the stress-free shape. */
#pragma once

#include "models/kind.h"

/* The points of the data sites, and of the sample sites. The caller frees the result. */
Vec *shape_points(const Cell *cell);
Vec *shape_sample_points(const Cell *cell);

/* The data sites in the shape that a new cell is placed in. The caller frees the result. */
Vec *shape_placed_points(const Cell *cell);

double shape_area(const Cell *cell);
double shape_volume(const Cell *cell);

/* The volume that the volume guard restores. */
static inline double shape_kept_volume(const Cell *cell) {
    return cell->volume_ratio * shape_volume(cell);
}

/* The fraction of the blood that the cells of a kind fill at their shape_kept_volume. */
double shape_kept_fraction(const Problem *problem, int kind);
