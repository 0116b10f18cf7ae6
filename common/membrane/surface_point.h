/* A material point of a cell: a place on the flat triangles of its data sites. */
#pragma once

#include "base/vec.h"

typedef struct {
    const int *corner;
    Vec weight;
} Spot;

/* The value there, of one that is given at the sites. */
static inline Vec spot_blend(const Vec *values, Spot spot) {
    return vec_step(vec_step(vec_scale(spot.weight.x, values[spot.corner[0]]), spot.weight.y,
                             values[spot.corner[1]]),
                    spot.weight.z, values[spot.corner[2]]);
}

/* Shares a force among the corners, with the same sum and torque. */
static inline void spot_share(Vec *forces, Spot spot, Vec force) {
    for (int k = 0; k < 3; k++)
        forces[spot.corner[k]] = vec_step(forces[spot.corner[k]], spot.weight.at[k], force);
}

/* The corner with the largest weight. */
static inline int spot_site(Spot spot) {
    const Vec w = spot.weight;
    return spot.corner[w.x >= w.y && w.x >= w.z ? 0 : w.y >= w.z ? 1 : 2];
}

/* The nearest to a target, by a walk from the site that is nearest to it. */
Spot spot_near(const Vec *points, int count, int site, Vec target);
