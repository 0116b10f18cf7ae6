/* A surface that a site faces. */
#pragma once

#include "gaps/nearby_cells.h"

typedef struct {
    Quad away; /* that surface's normal, with the gap */
    /* The corners' weights, or a wall's velocity; with the share of the force that is found from
     * this side, which is 0 if the site faces nothing. */
    Quad weight;
    int corner[3]; /* of the host's triangle, as quad_offsets; or the wall's point, if it is
                      immersed */
    int body;      /* among the nearby cells, or NO_BODY */
    real rest_gap; /* that contact adds to its range */
    bool is_own;   /* with another part of the site's own membrane, for the film alone */
} Proximity;

/* A site has its film with the nearest surface. In a corner, it may touch a second one too. */
enum { NEAREST, SECOND, PROXIMITIES };

/* Those of one cell's sites. */
typedef struct {
    Proximity *of[PROXIMITIES];
} Proximities;

static inline real proximity_gap(const Proximity *proximity) {
    return proximity->away[3];
}

static inline real proximity_share(const Proximity *proximity) {
    return proximity->weight[3];
}

static inline bool proximity_is_nearer(const Proximity *proximity, const Proximity *other) {
    return proximity_share(other) == 0 ||
           proximity_gap(proximity) - proximity->rest_gap < proximity_gap(other) - other->rest_gap;
}

/* Keeps a touch, if it is among the nearest. */
static inline void proximities_add(Proximities proximities, int site, Proximity proximity) {
    Proximity *nearest = &proximities.of[NEAREST][site], *second = &proximities.of[SECOND][site];
    if (proximity_is_nearer(&proximity, nearest)) {
        *second = *nearest;
        *nearest = proximity;
    } else if (proximity_is_nearer(&proximity, second)) {
        *second = proximity;
    }
}

static inline bool proximity_is_with_immersed_wall(const Proximity *proximity) {
    return proximity_share(proximity) > 0 && proximity->body == NO_BODY &&
           proximity->corner[0] >= 0;
}

/* Of the point that is faced. */
static inline Quad proximity_velocity(const Proximity *proximity, const NearbyCells *nearby) {
    if (proximity->body == NO_BODY)
        return (Quad){proximity->weight[0], proximity->weight[1], proximity->weight[2]};
    const Quad *motion = nearby->bodies[proximity->body].motion;
    return proximity->weight[0] * *quad_at(motion, proximity->corner[0]) +
           proximity->weight[1] * *quad_at(motion, proximity->corner[1]) +
           proximity->weight[2] * *quad_at(motion, proximity->corner[2]);
}

/* The site gets a force, and the point that it faces the opposite one. Its scalar is not zero for
 * contact alone. */
static inline void proximity_push(const Proximity *proximity, const NearbyCells *nearby,
                                  const LocalCell *local, int site, Quad force) {
    local->near_force[site] += force;
    for (int k = 0; k < 3 && proximity->body != NO_BODY; k++)
        *quad_at(nearby->bodies[proximity->body].near_force, proximity->corner[k]) -=
            proximity->weight[k] * force;
}
