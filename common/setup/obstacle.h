/* Pillars and other bodies that stand still in the blood. */
#pragma once

#include "cli/options.h"
#include "scene/reader.h"

extern const Option OBSTACLE_OPTIONS[];

/* The wall becomes the surface of the union of all solids: points inside another body are
 * dropped. */
void obstacle_add(Reader *source, const Args *args);

/* Rejects an obstacle within two grid spacings of a sliding wall of the box. */
void obstacle_check_sliding(const Problem *problem);

/* Also rejects one that stands in an opening. */
void obstacle_check_places(const Problem *problem);
