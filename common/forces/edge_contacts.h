/* Where the immersed wall is convex, it is nearest to a membrane between the sites: at a fork's
 * crotch, a pillar or a slit's lip. So each edge that passes over it has a contact of its own
 * there. */
#pragma once

#include "forces/proximity.h"
#include "gaps/wall_map.h"

typedef struct {
    int local, site[2];
    int edge;     /* in the rows of the own sites, which have room for three each */
    double along; /* from the first site to the second */
    double gap, area;
    Vec away;
} EdgeContact;

typedef struct {
    EdgeContact *all;
    int64_t count, capacity;
} EdgeContacts;

/* Adds those of a member that may be within a distance. */
void edge_contacts_find(EdgeContacts *edges, const WallMap *map, const Cells *cells,
                        const LocalCell *local, Proximities proximities, double distance);
