/* Adds many cells at once: by count, by their share of the volume, or from a file of positions. */
#pragma once

#include "cli/options.h"
#include "scene/scene.h"

extern const Option POPULATE_OPTIONS[], HEMATOCRIT_OPTIONS[], FRACTION_OPTIONS[], SCATTER_OPTIONS[];

/* Also reads --seed, --spread and the material options. */
void populate(Scene *scene, const Args *args, CellKind kind);
