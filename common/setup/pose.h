/* Where a cell is put, and how it is turned and stretched. */
#pragma once

#include "cli/options.h"
#include "scene/scene.h"

typedef struct {
    Vec centre;
    Matrix map;
} Pose;

/* --at, --stretch, --rotate and --pull */
extern const Option POSE_OPTIONS[];

void pose_points(Pose pose, const Vec *shape, int count, Vec *points);

/* Adds the cell that the options describe. */
void pose_add_cell(Scene *scene, const Args *args, CellKind kind);
