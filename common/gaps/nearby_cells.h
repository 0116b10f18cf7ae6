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
    double mobility; /* what its owner gave with it */
    const Quad *point, *normal, *force;
} Host;

/* An own cell, and a periodic image of a host. A cell meets itself, too. */
typedef struct {
    int member, host;
    Vec shift; /* of the own cell, to that image */
} Meeting;

typedef struct {
    const Cells *cells;
    Host *hosts; /* the own cells first */
    int host_count;
    Meeting *meetings; /* in the order of the own cells */
    int64_t meeting_count;
    int *lent, lent_count; /* the own cells that other ranks need, rank by rank */
    Message *sends, *receives;
    char *outgoing, *incoming;
} NearbyCells;

/* Those whose boxes come within a distance at the refresh. */
NearbyCells nearby_cells_find(const Cells *cells, double distance);
void nearby_cells_free(NearbyCells *nearby);

/* Gives each host the present sheet and forces of its cell, and a mobility from one for each own
 * cell. */
void nearby_cells_share(const NearbyCells *nearby, const double *mobilities);
