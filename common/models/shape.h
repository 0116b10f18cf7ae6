/* A cell's shapes, centred on the origin. Unless a function says
 * otherwise, it is the stress-free shape. */
#pragma once

#include "models/kind.h"

/* The points of the data sites, and of the sample sites. Free them. */
Vec *shape_points(const Cell *cell);
Vec *shape_sample_points(const Cell *cell);

/* The data sites in the shape that a new cell is placed in. */
Vec *shape_placed_points(const Cell *cell);

double shape_area(const Cell *cell);
double shape_volume(const Cell *cell);

/* The volume that the volume guard restores. */
static inline double shape_kept_volume(const Cell *cell) {
    return cell->volume_ratio * shape_volume(cell);
}

/* The share of the blood that the red cells fill at those volumes. */
double shape_kept_hematocrit(const Problem *problem);
