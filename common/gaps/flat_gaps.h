/* Gaps between the flat triangles of the sites: from a site to a triangle, and from an edge to an
 * edge. Two triangles cannot cross unless one of these closes, whichever way they face, and whether
 * they are of one cell or of two. The gaps need no normals, so they are valid at any crease. */
#pragma once

#include "gaps/nearby_cells.h"

/* The closest points of two elements, each a site, an edge or a triangle. */
typedef struct {
    BodyPoint own, far;
    Vec away; /* the unit vector from `far` to `own` */
    double gap;
    double sliding; /* body_pair_sliding */
} FlatGap;

typedef struct {
    FlatGap *all;
    int64_t count, capacity;
} FlatGaps;

/* For each local site: whether to test its elements against their own cell, and against others. */
typedef struct {
    bool *own, *others;
} Marks;

/* Finds the gaps below `reach`, in spacings of the local cell's sites, whose local element has a
 * marked corner. It uses the nearby bodies' current meshes. */
void flat_gaps_find(const NearbyCells *nearby, Marks marks, double reach, FlatGaps *gaps);
