/* Near sites: the local sites that are near another cell or another part of their own, and their
 * closest points on it. The sites are chosen at a refresh. Each step finds the closest points by a
 * walk over the nearby body's triangles that starts from those of the refresh, so no step depends
 * on the previous one. */
#pragma once

#include "gaps/nearby_cells.h"

/* A block of near sites of one BodyPair. */
typedef struct {
    int pair, count;
    int site[LANES]; /* as quad_offsets; the spare lanes repeat the first */
    int triangle[LANES];
    Lanes side; /* 1, or -1 for a site that faces its own cell's membrane from within */
} NearSites;

typedef struct {
    NearSites *all; /* in the order of the pairs */
    int64_t count, capacity;
} NearSiteList;

/* Lists all near sites within `distance`. The nearby bodies must have the meshes of the refresh. */
void near_sites_find(const NearbyCells *nearby, double distance, NearSiteList *list);

/* The closest points to a block of near sites, on a nearby body's curved surface. */
typedef struct {
    int corner[3][LANES]; /* of their triangles, as quad_offsets */
    Lanes weight[3];
    Triple away;    /* the unit normal, towards the site's side */
    Lanes gap;      /* negative where the site has passed through */
    Lanes share;    /* 1, but falls to 0 where the two surfaces do not face each other */
    Triple density; /* the nearby body's force per unit area */
} ClosestPoints;

void near_sites_project(const NearbyCells *nearby, const NearSites *near_sites,
                        ClosestPoints *closest);
