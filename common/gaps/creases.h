/* At a crease, the sites' normals no longer tell a membrane's sides or its curved surface. There
 * the gaps are those between the flat triangles: from a site to a triangle, and from an edge to an
 * edge. Two triangles cannot cross unless one of these closes, whichever way they face, and whether
 * they are of one cell or of two. */
#pragma once

#include "gaps/nearby_cells.h"

/* The nearest points of two such elements. The own one has a creased corner. */
typedef struct {
    End own, far;
    Vec away; /* from the far point to the own one */
    double gap;
    double sharpness; /* of that corner: it rises from 0 to 1 as the crease forms */
} CreaseGap;

typedef struct {
    CreaseGap *all;
    int64_t count, capacity;
} CreaseGaps;

/* Finds all that are within this share of the own sites' spacing, on the hosts' present sheets. */
void creases_find(const NearbyCells *nearby, double reach, CreaseGaps *gaps);
