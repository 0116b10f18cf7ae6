/* Gaps between surfaces, across periodic faces too. A gap is negative where surfaces cross. Where a
 * function takes a `bound`, it returns `bound` if the gap is no smaller. */
#pragma once

#include <stdbool.h>

#include "gaps/boundaries.h"
#include "membrane/surface.h"

/* In µm: the most that a surface bulges beyond the box of its sites. */
#define GAP_BULGE 0.1

double gap_to_boundaries(const Boundaries *boundaries, const Surface *surface, double bound);

/* The gap to the immersed wall alone for a vessel or an endothelium; else gap_to_boundaries. */
double gap_to_wall(const Boundaries *boundaries, const Surface *surface, double bound);

/* If `a` and `b` are the same surface, returns the gap to its periodic images. */
double gap_between(const Domain *domain, const Surface *a, const Surface *b, double bound);

/* If the surface crosses itself, `where` is set to one point of the crossing. */
bool gap_crosses_itself(const Surface *surface, Vec *where);

/* Returns a surface for each cell, from the positions of all sites. */
Surface *gap_surfaces(const Problem *problem, const Vec *positions);
void gap_free_surfaces(Surface *surfaces, int count);
