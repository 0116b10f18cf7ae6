/* Gaps between surfaces, across periodic faces too. They are negative where surfaces cross.
 * Where a function takes a `bound`, it returns that if the gap is no smaller. */
#pragma once

#include <stdbool.h>

#include "gaps/boundaries.h"
#include "membrane/surface.h"

/* In µm: the most that a surface bulges beyond the box of its sites. */
#define GAP_BULGE 0.1

double gap_to_boundaries(const Boundaries *boundaries, const Surface *surface, double bound);

/* To the immersed wall if there is a vessel or an endothelium, else to the box's walls too. */
double gap_to_wall(const Boundaries *boundaries, const Surface *surface, double bound);

/* If the surfaces are the same, this is the gap to its own periodic images. */
double gap_between(const Domain *domain, const Surface *a, const Surface *b, double bound);

/* If it does, this sets one place where. */
bool gap_crosses_itself(const Surface *surface, Vec *where);

/* A surface for each cell, from the positions of all sites. */
Surface *gap_surfaces(const Problem *problem, const Vec *positions);
void gap_free_surfaces(Surface *surfaces, int count);
