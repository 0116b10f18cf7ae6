/* Gaps between surfaces, across periodic faces too. They are negative where surfaces cross.
 * Where a function takes a `bound`, it returns that if the gap is no smaller. */
#pragma once

#include "membrane/surface.h"
#include "scene/scene.h"

/* All that boundaries the cells: the immersed wall, and the box's own walls. */
typedef struct {
    const Domain *domain;
    const Wall *wall;
    Nearest tree;
} Boundaries;

Boundaries boundaries_new(const Scene *scene);
void boundaries_free(Boundaries *boundaries);

double boundaries_distance(const Boundaries *boundaries, Vec point);

/* At most the distance from a point to the boundaries. Start with it zeroed. */
typedef struct {
    Vec point;
    double distance;
} Clearance;

/* For points in turn along a spiral, where one that is far from the walls clears the next few.
 * If this one is within range, the clearance is its distance, and `away` is the wall's normal. */
bool boundaries_next_is_near(const Boundaries *boundaries, Clearance *clearance, Vec point,
                             double range, Vec *away);

double gap_to_boundaries(const Boundaries *boundaries, const Surface *surface, double bound);

/* To the immersed wall if there is one, else to the box's walls. */
double gap_to_wall(const Boundaries *boundaries, const Surface *surface, double bound);

/* If the surfaces are the same, this is the gap to its own periodic images. */
double gap_between(const Domain *domain, const Surface *a, const Surface *b, double bound);

/* A surface for each cell of a frame. */
Surface *gap_surfaces(const Scene *scene, const Frame *frame);
void gap_free_surfaces(Surface *surfaces, int count);

/* Refuses a scene in which a cell from `first` on crosses another cell or a wall. */
void gap_check(const Scene *scene, int first);
