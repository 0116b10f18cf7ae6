/* A cell's position, and the linear map that rotates and stretches it. */
#pragma once

#include "base/vec.h"

typedef struct {
    Vec centre;
    Matrix map;
} Pose;

static inline void pose_points(Pose pose, const Vec *shape, int count, Vec *points) {
    for (int i = 0; i < count; i++)
        points[i] = vec_add(pose.centre, matrix_apply(pose.map, shape[i]));
}
