/* A scene in memory, at its last frame. The fluid's fields stay in the file. */
#pragma once

#include "scene/partition.h"

/* Where a scene came from. Any text may be null. */
typedef struct {
    char *history;   /* each command so far, on a line */
    char *options;   /* the last one, with its defaults */
    char *checksums; /* of the outside files that they read */
} Provenance;

typedef struct {
    Problem problem;
    Frame frame;
    State state; /* has the cells' rows only while in_motion is set */
    Provenance provenance;
    const Partition *partition; /* null unless the frame and the state hold only local items */
} Scene;

/* Returns a scene of fluid at rest, at time 0. */
Scene scene_new(const Domain *domain);
void scene_free(Scene *scene);

/* Resizes the frame and the state. Call after changing the problem. */
void scene_fit(Scene *scene);

static inline Vec *scene_positions(const Scene *scene, int cell) {
    return scene->frame.position + scene->problem.cells[cell].first_site;
}

/* Allocates the wall's points, at rest. Set wall.shape first. */
void scene_allocate_wall(Scene *scene, int points);

/* Initialises the cells' state from the frame. */
void scene_set_in_motion(Scene *scene);

/* Whether any solute has run, and so has fields of its own. */
bool scene_has_solute_fields(const Scene *scene);

/* Call when bodies or walls take the plasma's place, or give it back. The next run then measures
 * the solutes' amounts from their fields. */
void scene_forget_amounts(const Scene *scene);

/* Adds cells at rest. `positions` has the data sites of each cell in turn. */
void scene_add_cells(Scene *scene, const Cell *cells, int count, const Vec *positions);

void scene_remove_cells(Scene *scene, const bool *chosen);

/* Rearranges the frame and the state after the cells' counts of receptors or solutes change.
 * `before` has the old cells. */
void scene_regroup(Scene *scene, const Cell *before);

/* Discards all of the state except the wall's. Call after changing the cells' sites. */
void scene_discard_state(Scene *scene);
