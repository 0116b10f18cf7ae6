/* Ghost sites: copies of the sites of other cells, on any rank, that come near each local cell. */
#pragma once

#include "gaps/neighbours.h"
#include "membrane/cells.h"

typedef struct {
    Vec position; /* in the periodic image that is near the target */
    Vec normal;
    double area;
    double reach;   /* ghost_sites_reach of its cell */
    int target;     /* the local index of the cell that it is near */
    int cell, site; /* its cell's number in the problem, and its index in that cell */
    int mark;       /* its cell's entry in `marks` */
    int layer;      /* the periods in y from its cell to `position` */
} GhostSite;

typedef struct {
    GhostSite *all;
    int64_t count, capacity;
} GhostList;

/* Ghost sites that come from local cells are many, so they are listed for one target at a time. */
typedef struct {
    const Cells *cells;
    double range;
    const int *marks;
    CellBox *boxes;
    Neighbours pairs;
    GhostList arrived, near;
    int64_t next_pair, next_arrived;
} GhostSites;

/* In µm: how far along a cell's surface a site must search to find its neighbours. */
double ghost_sites_reach(const Cell *cell);

/* The mark of a cell that is neither a target nor a source of ghost sites. */
enum { LEFT_OUT = -2 };

/* Uses the positions at the refresh. `marks` has a number for each local cell, which its ghost
 * sites carry; it may be null. Collective over all ranks. */
GhostSites ghost_sites_find(const Cells *cells, double range, const int *marks);
void ghost_sites_free(GhostSites *ghosts);

/* Returns all sites near the bounding box of the local cell `target`: within `range` across the gap
 * and a reach along the surface. Call it in order for every local cell that is not LEFT_OUT. The
 * list is valid until the next call. */
const GhostList *ghost_sites_near(GhostSites *ghosts, int target);
