/* One cell, placed by its options. */
#pragma once

#include "cli/options.h"
#include "scene/scene.h"

/* --at, --stretch, --rotate and --pull */
extern const Option POSE_OPTIONS[];

/* Adds the cell that the options describe. */
void pose_add_cell(Scene *scene, const Args *args, CellKind kind);
