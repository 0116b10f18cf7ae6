/* Adding many cells at once, in whichever way the options ask for. */
#pragma once

#include "cli/options.h"
#include "scene/scene.h"

extern const Option POPULATE_OPTIONS[], HEMATOCRIT_OPTIONS[], SCATTER_OPTIONS[];

/* It also reads --seed and the material options. */
void populate(Scene *scene, const Args *args, CellKind kind);
