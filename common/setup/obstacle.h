/* Pillars and other bodies that stand still in the blood. */
#pragma once

#include "cli/options.h"
#include "scene/reader.h"

extern const Option OBSTACLE_OPTIONS[];

/* The wall becomes the surface of all that is solid: what one body hides of another is left out. */
void obstacle_add(Reader *source, const Args *args);

/* Refuses an obstacle that touches a wall of the box which slides. */
void obstacle_check_sliding(const Problem *problem);
