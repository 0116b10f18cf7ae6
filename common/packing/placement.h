/* The surfaces of a scene, to try new cells against. */
#pragma once

#include "base/boxes.h"
#include "gaps/gap.h"
#include "packing/pose.h"
#include "scene/scene.h"

typedef struct {
    Scene *scene;
    Boundaries boundaries;
    Surface *surfaces;
    int count; /* the scene's cells, then the new ones */
    Cell cell; /* what the new ones are */
    Vec *shape, *trial;
    Boxes *boxes; /* of all that have been put, so some may be stale or past the count */
} Placement;

/* It makes room for `most` new cells like this one. */
Placement placement_open(Scene *scene, const Cell *cell, int most);

/* Adds the new cells to the scene. */
void placement_close(Placement *placement);

/* Whether a cell in this pose keeps these gaps, ignoring the one with the number `instead_of`. */
bool placement_admits(const Placement *placement, Pose pose, double cell_gap, double wall_gap,
                      int instead_of);

/* Makes it the cell with this number, which is at most the count. */
void placement_put(Placement *placement, int number, Pose pose);

/* Takes away the new cells from this number on. */
void placement_keep(Placement *placement, int count);

/* The space that cells can fill. */
double placement_free_volume(const Scene *scene);

/* Refuses to add this many cells. */
_Noreturn void placement_refuse(const Placement *placement, int count, const char *why);
