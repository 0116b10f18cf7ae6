/* Gaps between surfaces, across periodic faces too. They are negative where surfaces cross.
 * Where a function takes a `bound`, it returns that if the gap is no smaller. */
#pragma once

#include "membrane/surface.h"
#include "scene/scene.h"

/* All that confines the cells: the immersed wall, and the box's own walls. */
typedef struct {
    const Domain *domain;
    const Wall *wall;
    Nearest tree;
} Confines;

Confines gap_confines(const Scene *scene);
void gap_free_confines(Confines *confines);

double gap_point_to_confines(const Confines *confines, Vec point);

/* At most the distance from a point to the confines. Start with it zeroed. */
typedef struct {
    Vec point;
    double distance;
} Clearance;

/* For points in turn along a spiral, where one that is far from the walls clears the next few.
 * If this one is within range, the clearance is its distance, and `away` is the wall's normal. */
bool gap_next_is_near(const Confines *confines, Clearance *clearance, Vec point, double range,
                      Vec *away);

double gap_to_confines(const Confines *confines, const Surface *surface, double bound);

/* To the immersed wall if there is one, else to the box's walls. */
double gap_to_wall(const Confines *confines, const Surface *surface, double bound);

/* If the surfaces are the same, this is the gap to its own periodic images. */
double gap_between(const Domain *domain, const Surface *a, const Surface *b, double bound);

/* A surface for each cell of a frame. */
Surface *gap_surfaces(const Scene *scene, const Frame *frame);
void gap_free_surfaces(Surface *surfaces, int count);

/* Refuses a scene in which a cell from `first` on crosses another cell or a wall. */
void gap_check(const Scene *scene, int first);
