/* The surfaces of a scene, against which new cells are tested for overlap. */
#pragma once

#include "base/boxes.h"
#include "gaps/gap.h"
#include "packing/pose.h"
#include "scene/scene.h"

typedef struct {
    Scene *scene;
    Boundaries boundaries;
    Surface *surfaces;
    int count; /* of surfaces: the scene's cells, then the new ones */
    Cell cell; /* the template of the new cells */
    Vec *shape, *trial;
    Boxes *boxes; /* bounds of every surface ever put, so some may be stale or past `count` */
} Placement;

/* Allocates room for `most` new copies of `cell`. */
Placement placement_open(Scene *scene, const Cell *cell, int most);

/* Adds the new cells to the scene, and frees the placement's memory. */
void placement_close(Placement *placement);

/* Whether a new cell in `pose` is at least `cell_gap` from the cells and `wall_gap` from the walls.
 * Cell `instead_of` is ignored; -1 is none. */
bool placement_admits(const Placement *placement, Pose pose, double cell_gap, double wall_gap,
                      int instead_of);

/* Replaces cell `number` by a new cell in `pose`, or appends one if `number` is the count. */
void placement_put(Placement *placement, int number, Pose pose);

/* Removes the new cells numbered `count` and above. */
void placement_truncate(Placement *placement, int count);

/* The volume of the blood, less that of the scene's cells. */
double placement_free_volume(const Scene *scene);

/* Exits with the error that `count` cells do not fit, for the reason `why`. */
_Noreturn void placement_fail(const Placement *placement, int count, const char *why);
