/* The points of the immersed wall that one rank owns: those anchored in its column. */
#pragma once

#include "scene/table.h"

typedef struct {
    const Wall *wall;
    const int *owner; /* the rank of each of the wall's points */
    int count;
    int *index;    /* of each own point in the wall */
    Vec *position; /* where it meets the fluid; at first its anchor */
    Vec *force;    /* on the fluid */
    Vec *slip;     /* the velocity that the grid misses, from the cells near it */
    int *place;    /* of each of the wall's points among the own ones, if it is one */
} WallPoints;

WallPoints wall_points_new(const Wall *wall, const int *owner);
void wall_points_free(WallPoints *points);

/* The part of a vector that lies along the wall, at an own point. */
static inline Vec wall_points_along(const WallPoints *points, int i, Vec a) {
    return vec_along(a, points->wall->normal[points->index[i]]);
}

/* Sets the frame's displacement, energy and drag, from the offsets and the forces. All ranks call
 * it together. */
void wall_points_describe(const WallPoints *points, const Domain *domain, const State *state,
                          Frame *frame);
