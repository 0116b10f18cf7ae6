/* A site's record of a nearby surface. */
#pragma once

#include "gaps/nearby_cells.h"

typedef struct {
    Quad away; /* the surface's normal; the scalar is the gap */
    /* The closest point's barycentric weights, or a wall's velocity. The scalar is the fraction of
     * the force that is computed from this side, and is 0 if the record is empty. */
    Quad weight;
    int corner[3]; /* the body's triangle, as quad_offsets; or [0] is an immersed wall point */
    int body;      /* among the nearby cells, or NO_BODY */
    real rest_gap; /* that contact adds to its range */
    bool is_self;  /* the surface is the site's own membrane; only the film acts */
    real sliding;  /* body_pair_sliding */
} Proximity;

/* A site's film is with the nearest surface. In a corner, it may have contact with a second too. */
enum { NEAREST, SECOND, PROXIMITIES };

/* The proximities of one cell's sites. */
typedef struct {
    Proximity *of[PROXIMITIES];
} Proximities;

static inline real proximity_gap(const Proximity *proximity) {
    return proximity->away[3];
}

static inline real proximity_fraction(const Proximity *proximity) {
    return proximity->weight[3];
}

static inline bool proximity_is_nearer(const Proximity *proximity, const Proximity *other) {
    return proximity_fraction(other) == 0 ||
           proximity_gap(proximity) - proximity->rest_gap < proximity_gap(other) - other->rest_gap;
}

/* Stores a proximity if it is one of the site's two nearest. */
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
    return proximity_fraction(proximity) > 0 && proximity->body == NO_BODY &&
           proximity->corner[0] >= 0;
}

/* The velocity of the closest point. */
static inline Quad proximity_velocity(const Proximity *proximity, const NearbyCells *nearby) {
    if (proximity->body == NO_BODY)
        return (Quad){proximity->weight[0], proximity->weight[1], proximity->weight[2]};
    const Quad *motion = nearby->bodies[proximity->body].motion;
    return (Quad){proximity->sliding} +
           proximity->weight[0] * *quad_at(motion, proximity->corner[0]) +
           proximity->weight[1] * *quad_at(motion, proximity->corner[1]) +
           proximity->weight[2] * *quad_at(motion, proximity->corner[2]);
}

/* Adds `force` to the site, and its opposite to the closest point. The scalar of `force` is nonzero
 * only for contact. */
static inline void proximity_add_force(const Proximity *proximity, const NearbyCells *nearby,
                                       const LocalCell *local, int site, Quad force) {
    local->near_force[site] += force;
    if (local->virial)
        moments_add(local->virial, vec_scale(proximity_gap(proximity), quad_vec(proximity->away)),
                    quad_vec(force));
    for (int k = 0; k < 3 && proximity->body != NO_BODY; k++)
        *quad_at(nearby->bodies[proximity->body].near_force, proximity->corner[k]) -=
            proximity->weight[k] * force;
}
