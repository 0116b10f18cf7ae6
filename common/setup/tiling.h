/* A larger scene, made of copies of a periodic one. */
#pragma once

#include "cli/options.h"
#include "scene/reader.h"

extern const Option TILING_OPTIONS[];

/* The copies' cells are ordered by x, then y, then z. The fluid's fields stay in `source`, and are
 * repeated when the scene is saved. */
Scene tiling_scene(Reader *source, const Args *args);
