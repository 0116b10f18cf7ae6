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
    int count;         /* of surfaces: the scene's cells, then the new ones */
    const Cell *cells; /* the new ones, of one kind */
    double radius;     /* of the largest of those */
    Boxes *boxes;      /* bounds of every surface ever put, so some may be stale or past `count` */
} Placement;

/* Allocates room for `most` new cells. `cells` must outlast the placement. */
Placement placement_open(Scene *scene, const Cell *cells, int most);

/* The new cell that has, or would have, this number among the surfaces. */
static inline const Cell *placement_cell(const Placement *placement, int number) {
    return &placement->cells[number - placement->scene->problem.cell_count];
}

/* Adds the new cells to the scene, and frees the placement's memory. */
void placement_close(Placement *placement);

/* Whether new cell `number` in `pose` is at least `cell_gap` from the other cells and `wall_gap`
 * from the walls. */
bool placement_admits(const Placement *placement, int number, Pose pose, double cell_gap,
                      double wall_gap);

/* Replaces cell `number` by a new cell in `pose`, or appends one if `number` is the count. */
void placement_put(Placement *placement, int number, Pose pose);

/* Removes the new cells numbered `count` and above. */
void placement_truncate(Placement *placement, int count);

/* The volume of the blood, less that of the scene's cells. */
double placement_free_volume(const Scene *scene);

/* Exits with the error that `count` cells do not fit, for the reason `why`. */
_Noreturn void placement_fail(const Placement *placement, int count, const char *why);
