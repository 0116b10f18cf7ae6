/* Where the immersed wall is convex, it is nearest to a membrane between the sites: at a fork's
 * crotch, a pillar or a slit's lip. So each mesh edge that passes over such a place has an edge
 * contact there. */
#pragma once

#include "forces/proximity.h"
#include "gaps/wall_map.h"

typedef struct {
    int local, site[2];
    int edge;     /* its index in an array with three entries per local site */
    double along; /* the fraction of the way from site[0] to site[1] */
    double gap, area;
    Vec away;
} EdgeContact;

typedef struct {
    EdgeContact *all;
    int64_t count, capacity;
} EdgeContacts;

/* Appends a local cell's edge contacts whose gaps may be within `distance`. */
void edge_contacts_find(EdgeContacts *edges, const WallMap *map, const Cells *cells,
                        const LocalCell *local, Proximities proximities, double distance);
