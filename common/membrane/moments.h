/* The sum and the first moment of forces on a cell. */
#pragma once

#include "base/vec.h"

typedef struct {
    Vec force;
    Matrix stresslet; /* S = the sum of (x f' + f x') / 2 - (x . f) I / 3 */
} Moments;

/* Adds a force f that acts at x from the cell's centre. */
static inline void moments_add(Moments *moments, Vec x, Vec f) {
    moments->force = vec_add(moments->force, f);
    for (int a = 0; a < 3; a++) {
        Vec *row = &moments->stresslet.row[a];
        *row = vec_step(vec_step(*row, x.at[a] / 2, f), f.at[a] / 2, x);
        row->at[a] -= vec_dot(x, f) / 3;
    }
}

static inline void moments_add_scaled(Moments *sum, double weight, const Moments *term) {
    sum->force = vec_step(sum->force, weight, term->force);
    for (int a = 0; a < 3; a++)
        sum->stresslet.row[a] = vec_step(sum->stresslet.row[a], weight, term->stresslet.row[a]);
}

/* A frame stores a stresslet's xx, yy and zz in `normal`, and its yz, zx and xy in `shear`. */
static inline void moments_pack(const Moments *moments, Vec *normal, Vec *shear) {
    const Vec *s = moments->stresslet.row;
    *normal = vec(s[0].x, s[1].y, s[2].z);
    *shear = vec(s[1].z, s[2].x, s[0].y);
}

static inline Moments moments_unpack(Vec force, Vec normal, Vec shear) {
    return (Moments){force,
                     {{vec(normal.x, shear.z, shear.y), vec(shear.z, normal.y, shear.x),
                       vec(shear.y, shear.x, normal.z)}}};
}
