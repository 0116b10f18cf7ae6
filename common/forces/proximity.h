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
    int host;      /* among the nearby cells, or NO_HOST */
    real rest_gap; /* that contact adds to its range */
    bool is_own;   /* with another part of the site's own membrane, for the film alone */
} Touch;

/* A site has its film with the nearest surface. In a corner, it may touch a second one too. */
enum { NEAREST, SECOND, TOUCHES };

/* Those of one cell's sites. */
typedef struct {
    Touch *of[TOUCHES];
} Touches;

static inline real touch_gap(const Touch *touch) {
    return touch->away[3];
}

static inline real touch_share(const Touch *touch) {
    return touch->weight[3];
}

static inline bool touch_is_nearer(const Touch *touch, const Touch *other) {
    return touch_share(other) == 0 ||
           touch_gap(touch) - touch->rest_gap < touch_gap(other) - other->rest_gap;
}

/* Keeps a touch, if it is among the nearest. */
static inline void touches_add(Touches touches, int site, Touch touch) {
    Touch *nearest = &touches.of[NEAREST][site], *second = &touches.of[SECOND][site];
    if (touch_is_nearer(&touch, nearest)) {
        *second = *nearest;
        *nearest = touch;
    } else if (touch_is_nearer(&touch, second)) {
        *second = touch;
    }
}

static inline bool touch_is_with_immersed_wall(const Touch *touch) {
    return touch_share(touch) > 0 && touch->host == NO_HOST && touch->corner[0] >= 0;
}

/* Of the point that is faced. */
static inline Quad touch_velocity(const Touch *touch, const NearbyCells *nearby) {
    if (touch->host == NO_HOST)
        return (Quad){touch->weight[0], touch->weight[1], touch->weight[2]};
    const Quad *motion = nearby->hosts[touch->host].motion;
    return touch->weight[0] * *quad_at(motion, touch->corner[0]) +
           touch->weight[1] * *quad_at(motion, touch->corner[1]) +
           touch->weight[2] * *quad_at(motion, touch->corner[2]);
}

/* The site gets a force, and the point that it faces the opposite one. Its scalar is not zero for
 * contact alone. */
static inline void touch_push(const Touch *touch, const NearbyCells *nearby, const Member *member,
                              int site, Quad force) {
    member->pushed[site] += force;
    for (int k = 0; k < 3 && touch->host != NO_HOST; k++)
        *quad_at(nearby->hosts[touch->host].pushed, touch->corner[k]) -= touch->weight[k] * force;
}
