/* The surfaces of a scene, to try new cells against. */
#pragma once

#include "membrane/gap.h"
#include "setup/pose.h"

typedef struct {
    Scene *scene;
    Confines confines;
    Surface *surfaces;
    int count; /* the scene's cells, then the new ones */
    Cell cell; /* what the new ones are */
    Vec *shape, *trial;
} Crowd;

/* With room for `most` new cells like this one. */
Crowd crowd_open(Scene *scene, const Cell *cell, int most);

/* Adds the new cells to the scene. */
void crowd_close(Crowd *crowd);

/* Whether a cell in this pose keeps these gaps, ignoring the one with the number `instead_of`. */
bool crowd_admits(const Crowd *crowd, Pose pose, double cell_gap, double wall_gap, int instead_of);

/* Makes it the cell with this number, which is at most the count. */
void crowd_put(Crowd *crowd, int number, Pose pose);

/* Takes away the new cells from this number on. */
void crowd_keep(Crowd *crowd, int count);

/* The space that cells can fill. */
double crowd_free_volume(const Scene *scene);
