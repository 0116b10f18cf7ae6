/* The cells that come near each of a rank's own, with copies of those that other ranks own. All
 * ranks call these together. */
#pragma once

#include "membrane/cells.h"

/* An own cell, or a copy of another rank's. */
typedef struct {
    const Cell *cell;
    int rank, index; /* its owner, and its place among that one's cells */
    const Rings *rings;
    Vec origin;
    const Quad *point, *normal, *force;
    const Quad *motion, *trial; /* a copy has only the one that was last shared */
    Quad *near_force;
} NearbyBody;

/* In place of a host's index, for a wall. */
enum { NO_BODY = -1 };

/* A point of a nearby cell, between up to three of its sites. */
typedef struct {
    int body; /* or NO_BODY */
    int corners, site[3];
    Vec weight;
} End;

/* An own cell, and a periodic image of a host. A cell meets itself, too. */
typedef struct {
    int local, body;
    Vec shift; /* of the own cell, to that image */
} BodyPair;

/* A message for each rank, in one buffer. */
typedef struct {
    Message *messages;
    char *buffer;
    size_t bytes;
} Packets;

typedef struct {
    const Cells *cells;
    NearbyBody *bodies; /* the own cells first */
    int body_count;
    BodyPair *pairs; /* in the order of the own cells */
    int64_t pair_count;
    int *lent, lent_count;        /* the own cells that other ranks need, rank by rank */
    Packets meshes[2], fields[2]; /* for the cells that are lent, and for the copies */
    Quad *near_force;             /* on the copies */
} NearbyCells;

static inline bool body_pair_is_self(const BodyPair *pair) {
    return pair->local == pair->body && vec_norm(pair->shift) == 0;
}

/* From the host's origin to the own cell's. */
static inline Vec body_pair_offset(const NearbyCells *nearby, const BodyPair *pair) {
    return vec_sub(vec_add(nearby->bodies[pair->local].origin, pair->shift),
                   nearby->bodies[pair->body].origin);
}

/* Those whose boxes come within a distance at the refresh. */
NearbyCells nearby_cells_find(const Cells *cells, double distance);
void nearby_cells_free(NearbyCells *nearby);

/* These give each host its cell's present sheet and forces, its motion, and its trial. */
void nearby_cells_share(const NearbyCells *nearby);
void nearby_cells_share_motion(const NearbyCells *nearby);
void nearby_cells_share_trial(const NearbyCells *nearby);

/* Adds what has been pushed on the copies to their own cells. The copies lose their motions. */
void nearby_cells_return_forces(const NearbyCells *nearby);
