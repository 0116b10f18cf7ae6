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
} Touch;

/* A site has its film with the nearest surface outside it. In a corner, or where its cell is
 * pressed flat, it may touch a second one too. */
enum { NEAREST, SECOND, TOUCHES };

/* Those of one cell's sites. */
typedef struct {
    Touch *of[TOUCHES];
} Touches;

/* In µm: the thickness of two membranes with their skeletons, which lie within the sites. */
#define SKELETONS 0.1

/* Keeps a touch, if it is among the nearest. */
void touches_add(Touches touches, int site, Touch touch, bool has_film);

static inline real touch_gap(const Touch *touch) {
    return touch->away[3];
}

static inline real touch_share(const Touch *touch) {
    return touch->weight[3];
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
