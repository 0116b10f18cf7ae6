/* The sites of a rank's cells that face another cell, or another part of their own, and the points
 * that they face. Which sites those are is found at a refresh. Their points are found in each step,
 * by a walk over the host's triangles from those of the refresh, so no step depends on the last. */
#pragma once

#include "gaps/nearby_cells.h"

/* A block of sites of one meeting. */
typedef struct {
    int pair, count;
    int site[LANES]; /* as quad_offsets; the spare lanes repeat the first */
    int triangle[LANES];
    Lanes side; /* 1, or -1 for a site that faces its own cell's membrane from within */
} NearSites;

typedef struct {
    NearSites *all; /* in the order of the meetings */
    int64_t count, capacity;
} NearSiteList;

/* All within a distance. The hosts have the sheets of the refresh. */
void near_sites_find(const NearbyCells *nearby, double distance, NearSiteList *list);

/* The points of a host's curved surface that a block of sites faces. */
typedef struct {
    int corner[3][LANES]; /* of their triangles, as quad_offsets */
    Lanes weight[3];
    Triple away;    /* the unit normal, towards the site's side */
    Lanes gap;      /* negative where the site has passed through */
    Lanes share;    /* 1; within a cell, it falls to 0 where the two parts no longer face */
    Triple density; /* of the host's force, for each area */
} ClosestPoints;

void near_sites_project(const NearbyCells *nearby, const NearSites *near_sites,
                        ClosestPoints *closest);
