/* A scene in memory, at its last frame. The fluid's fields stay in the file. */
#pragma once

#include "scene/partition.h"

typedef struct {
    Problem problem;
    Frame frame;
    State state; /* it has the cells' rows only while it is in motion */
    char *history;
    const Partition *partition; /* if the frame and the state are one rank's share; else null */
} Scene;

/* Fluid at rest, at time 0. */
Scene scene_new(const Domain *domain);
void scene_free(Scene *scene);

/* After the problem has changed, gives the frame and the state their sizes. */
void scene_fit(Scene *scene);

static inline Vec *scene_positions(const Scene *scene, int cell) {
    return scene->frame.position + scene->problem.cells[cell].first_site;
}

/* Makes room for the wall's points, at rest. Its shape must be set. */
void scene_allocate_wall(Scene *scene, int points);

/* Starts the cells' state from the frame. */
void scene_set_in_motion(Scene *scene);

/* Adds cells at rest. The positions are theirs in turn. */
void scene_add_cells(Scene *scene, const Cell *cells, int count, const Vec *positions);

/* Removes those that are chosen. */
void scene_remove_cells(Scene *scene, const bool *chosen);

/* After the cells have been given other counts of receptors than they had `before`. */
void scene_regroup(Scene *scene, const Cell *before);

/* Leaves all of the state behind but for the wall's, as a change of the cells' sites must. */
void scene_come_to_rest(Scene *scene);

void scene_add_history(Scene *scene, const char *line);
