/* The cells near each local cell, with ghost copies of those that other ranks own. The functions
 * that are not inline, except nearby_cells_free, are collective over all ranks. */
#pragma once

#include "membrane/cells.h"

/* A local cell, or a ghost copy of another rank's. */
typedef struct {
    const Cell *cell;
    int rank, index; /* the rank that owns it, and its local index there */
    const Rings *rings;
    Vec origin;
    const Quad *point, *normal, *force;
    const Quad *motion, *trial; /* in a ghost, one buffer: whichever was last shared */
    Quad *near_force;
} NearbyBody;

/* In place of a nearby body's index, for a wall. */
enum { NO_BODY = -1 };

/* One end of a gap or a constraint: a weighted mean of up to three sites of a nearby body. */
typedef struct {
    int body; /* or NO_BODY */
    int corners, site[3];
    Vec weight;
} BodyPoint;

/* A local cell, and a periodic image of a nearby body. Each cell is also paired with itself. */
typedef struct {
    int local, body;
    Vec shift; /* moves the local cell next to that body, at the refresh */
    int layer; /* its periods in y */
} BodyPair;

/* A message for each rank, in one buffer. */
typedef struct {
    Message *messages;
    char *buffer;
    size_t bytes;
} Packets;

typedef struct {
    const Cells *cells;
    NearbyBody *bodies; /* the local cells first, then the ghosts */
    int body_count;
    BodyPair *pairs; /* in the order of the local cells */
    int64_t pair_count;
    int *sent, sent_count;        /* the local cells that other ranks need, rank by rank */
    Packets meshes[2], fields[2]; /* [0] for the cells in `sent`, [1] for the ghosts */
    Quad *near_force;             /* on the ghosts */
    double travel;                /* of the image above, from the refresh to the meshes */
} NearbyCells;

static inline bool body_pair_is_self(const BodyPair *pair) {
    return pair->local == pair->body && vec_norm(pair->shift) == 0;
}

/* The vector from the nearby body's origin to the local cell's. */
static inline Vec body_pair_offset(const NearbyCells *nearby, const BodyPair *pair) {
    const Vec shift = vec_step(pair->shift, pair->layer * nearby->travel, vec(1, 0, 0));
    return vec_sub(vec_add(nearby->bodies[pair->local].origin, shift),
                   nearby->bodies[pair->body].origin);
}

/* The speed along x of the body's image that is next to the local cell, less the body's own. */
static inline double body_pair_sliding(const NearbyCells *nearby, const BodyPair *pair) {
    return -pair->layer * nearby->cells->images->speed;
}

/* Finds the cells whose bounding boxes come within `distance` at the refresh. */
NearbyCells nearby_cells_find(const Cells *cells, double distance);
void nearby_cells_free(NearbyCells *nearby);

/* Sets each local cell's `crowding`: the sum of 1 - d / 1.5 (R + R') over the cells at a distance
 * d, where that is positive. R is the radius of a sphere with the cell's area, and a smaller cell
 * counts by its area. Call after nearby_cells_share. */
void nearby_cells_crowding(const NearbyCells *nearby);

/* Update each nearby body from its owner: the mesh and forces, `motion`, or `trial`. */
void nearby_cells_share(const NearbyCells *nearby);
void nearby_cells_share_motion(const NearbyCells *nearby);
void nearby_cells_share_trial(const NearbyCells *nearby);

/* Adds each ghost's near_force to its owner's, and clears it. It overwrites the ghosts'
 * `motion`. */
void nearby_cells_return_forces(const NearbyCells *nearby);
