/* A material point of a cell: a place on the flat triangles of its data sites. */
#pragma once

#include "base/vec.h"

typedef struct {
    const int *corner;
    Vec weight;
} SurfacePoint;

/* The value there, of one that is given at the sites. */
static inline Vec surface_point_value(const Vec *values, SurfacePoint surface_point) {
    return vec_step(vec_step(vec_scale(surface_point.weight.x, values[surface_point.corner[0]]),
                             surface_point.weight.y, values[surface_point.corner[1]]),
                    surface_point.weight.z, values[surface_point.corner[2]]);
}

/* Shares a force among the corners, with the same sum and torque. */
static inline void surface_point_add_force(Vec *forces, SurfacePoint surface_point, Vec force) {
    for (int k = 0; k < 3; k++)
        forces[surface_point.corner[k]] =
            vec_step(forces[surface_point.corner[k]], surface_point.weight.at[k], force);
}

/* The corner with the largest weight. */
static inline int surface_point_site(SurfacePoint surface_point) {
    const Vec w = surface_point.weight;
    return surface_point.corner[w.x >= w.y && w.x >= w.z ? 0 : w.y >= w.z ? 1 : 2];
}

/* The nearest to a target, by a walk from the site that is nearest to it. */
SurfacePoint surface_point_nearest(const Vec *points, int count, int site, Vec target);
