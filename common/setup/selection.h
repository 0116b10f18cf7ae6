/* Selects cells of a scene by number, kind or label. */
#pragma once

#include "cli/options.h"
#include "scene/problem.h"

/* --cell, --kind and --label; and --share, which takes a random fraction of those, with --seed */
extern const Option SELECTION_OPTIONS[];

bool selection_is_given(const Args *args);

/* Returns, for each cell, whether it meets all of the given options, and sets `count` to the number
 * that do. The caller frees the result. */
bool *selection_of_cells(const Problem *problem, const Args *args, int *count);

/* Whether the options select this cell of the feed. */
bool selection_includes_feed_cell(const Cell *cell, const Args *args);
