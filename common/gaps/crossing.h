/* Whether a cell crosses another, itself or a wall. Collective over all ranks. */
#pragma once

#include "scene/scene.h"

/* Returns an error message for the first crossing of any cell from number `first` on, or null if
 * there is none. The caller frees the result. */
char *crossing_find(const Problem *problem, const Partition *partition, const Vec *positions,
                    int first);

/* Exits with that error message if the scene has a crossing. */
void crossing_check(const Scene *scene, int first);

/* Like crossing_check, but also rejects a cell that sticks out of an opening. Single rank only. */
void crossing_check_new(const Scene *scene, int first);
