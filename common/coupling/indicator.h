/* The smoothed indicator function of closed surfaces.
 *
 * Its slope along y is minus the spread of n_y dA, and no rank divides y, so it is a running sum.
 */
#pragma once

#include "coupling/route.h"
#include "fluid/halo.h"

/* Each of the route's points has as its y value -n_y dA, with the outward normal, times the level
 * that the inside is to have. The result is at the centres, with its halos filled. */
void indicator_build(Route *route, Halo *halo, real *field);
