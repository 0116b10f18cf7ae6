/* Whether a cell crosses another, itself or a wall. All ranks call these together. */
#pragma once

#include "scene/scene.h"

/* Words for the first crossing of a cell from `first` on, or null if there is none. Free them. */
char *crossing_find(const Problem *problem, const Partition *partition, const Vec *positions,
                    int first);

/* Refuses a scene that has one. */
void crossing_check(const Scene *scene, int first);

/* That, and a cell from `first` on that is not all within the openings. For a lone process. */
void crossing_check_new(const Scene *scene, int first);
