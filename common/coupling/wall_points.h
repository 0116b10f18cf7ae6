/* The points of the immersed wall that one rank owns: those anchored in its column. */
#pragma once

#include "scene/table.h"

typedef struct {
    const Wall *wall;
    const int *owner; /* the rank of each of the wall's points */
    int count;
    int *index;    /* of each local point in the wall */
    Vec *position; /* where the point couples to the fluid; at first its anchor */
    Vec *force;    /* on the fluid */
    Vec *slip;     /* the sub-grid slip due to nearby cells */
    int *place;    /* the local index of each wall point that is local */
} WallPoints;

WallPoints wall_points_new(const Wall *wall, const int *owner);
void wall_points_free(WallPoints *points);

/* The part of a vector that is tangential to the wall, at local point i. */
static inline Vec wall_points_along(const WallPoints *points, int i, Vec a) {
    return vec_tangential(a, points->wall->normal[points->index[i]]);
}

/* Sets the frame's wall displacement, energy, traction and drag, from the offsets and the forces.
 * Collective over all ranks. */
void wall_points_describe(const WallPoints *points, const Domain *domain, const State *state,
                          Frame *frame);
