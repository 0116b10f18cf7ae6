/* The smoothed indicator function of closed surfaces. Its derivative along y is minus the spread of
 * n_y dA, and the grid is not partitioned along y, so it is a local running sum. */
#pragma once

#include "coupling/route.h"
#include "fluid/halo.h"

/* Each point of the route must have the y value -n_y dA, with the outward normal, times the value
 * wanted inside. The result is at the grid cells' centres, with its halos filled. */
void indicator_build(Route *route, Halo *halo, real *field);
