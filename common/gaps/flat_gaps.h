/* Gaps between the flat triangles of the sites: from a site to a triangle, and from an edge to an
 * edge. Two triangles cannot cross unless one of these closes, whichever way they face, and whether
 * they are of one cell or of two. They need no normals, so they hold at any crease. */
#pragma once

#include "gaps/nearby_cells.h"

/* The nearest points of two such elements. */
typedef struct {
    End own, far;
    Vec away; /* from the far point to the own one */
    double gap;
} FlatGap;

typedef struct {
    FlatGap *all;
    int64_t count, capacity;
} FlatGaps;

/* For each own site: whether its elements are tried against their own cell, and against others. */
typedef struct {
    bool *own, *others;
} Marks;

/* Finds those within a share of the own sites' spacing whose own element has a marked corner, on
 * the hosts' present sheets. */
void flat_gaps_find(const NearbyCells *nearby, Marks marks, double reach, FlatGaps *gaps);
