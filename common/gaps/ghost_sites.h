/* The sites of other cells that come near each of a rank's own, from whichever rank owns them. */
#pragma once

#include "gaps/neighbours.h"
#include "membrane/cells.h"

typedef struct {
    Vec position; /* in the periodic image that is near the host */
    Vec normal;
    double area;
    double reach;   /* how far along the surface its cell's sites must look to find each other */
    int target;     /* the cell that it is near, among those of its rank */
    int cell, site; /* its own cell in the problem, and its place in that */
    int mark;       /* of that cell */
} GhostSite;

typedef struct {
    GhostSite *all;
    int64_t count, capacity;
} GhostList;

/* Those of the rank's own cells are many, so they are listed for one host at a time. */
typedef struct {
    const Cells *cells;
    double range;
    const int *marks;
    CellBox *boxes;
    Neighbours pairs;
    GhostList arrived, near;
    int64_t next_pair, next_arrived;
} GhostSites;

/* The reach of a cell's sites. */
double ghost_sites_reach(const Cell *cell);

/* The mark of a cell that is no host, and has no ghosts. */
enum { LEFT_OUT = -2 };

/* For the positions at the refresh. `marks` has a number for each own cell, which its ghosts carry;
 * it may be null. All ranks call it together. */
GhostSites ghost_sites_find(const Cells *cells, double range, const int *marks);
void ghost_sites_free(GhostSites *ghosts);

/* All sites within the range across, and a reach along the surface, of a host's bounding box. Each
 * host that is not left out must come, in order, and the list lasts until the next one. */
const GhostList *ghost_sites_near(GhostSites *ghosts, int target);
