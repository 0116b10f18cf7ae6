/* The stress-free shapes, centred on the origin with their short axis along y. */
#pragma once

#include "scene/scene.h"

/* The point that a site of the unit sphere maps to. */
Vec shape_point(const Cell *cell, Vec site);

/* Those of the data sites. Free them. */
Vec *shape_points(const Cell *cell);

double shape_area(const Cell *cell);
double shape_volume(const Cell *cell);

static inline double shape_kept_volume(const Cell *cell) {
    return cell->volume_ratio * shape_volume(cell);
}

/* The red cells' share of the blood's volume. */
double shape_hematocrit(const Scene *scene);

/* Whether bending prefers the stress-free curvature, not a flat membrane. */
static inline bool shape_prefers_curvature(const Cell *cell) {
    return cell->kind == KIND_PLATELET;
}
