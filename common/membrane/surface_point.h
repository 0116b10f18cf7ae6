/* A material point of a cell: barycentric weights on one flat triangle of its data sites. */
#pragma once

#include "base/vec.h"

typedef struct {
    const int *corner;
    Vec weight;
} SurfacePoint;

/* Interpolates the sites' `values` at the point. */
static inline Vec surface_point_value(const Vec *values, SurfacePoint point) {
    return vec_step(vec_step(vec_scale(point.weight.x, values[point.corner[0]]), point.weight.y,
                             values[point.corner[1]]),
                    point.weight.z, values[point.corner[2]]);
}

/* Distributes a force at the point among the corners, with the same sum and torque. */
static inline void surface_point_add_force(Vec *forces, SurfacePoint point, Vec force) {
    for (int k = 0; k < 3; k++)
        forces[point.corner[k]] = vec_step(forces[point.corner[k]], point.weight.at[k], force);
}

/* The corner with the largest weight. */
static inline int surface_point_site(SurfacePoint point) {
    const Vec w = point.weight;
    return point.corner[w.x >= w.y && w.x >= w.z ? 0 : w.y >= w.z ? 1 : 2];
}

/* The closest point to `target`, by a walk from `site`, the site that is nearest to the target. */
SurfacePoint surface_point_nearest(const Vec *points, int count, int site, Vec target);
