/* Cells on their way through an opening.
 *
 * What lies beyond the sill is apart from the fluid, and moves along the normal as one frozen
 * block, so nothing there can come to overlap. With the coupling w of membrane/cells.h, a site has
 *
 *     velocity = w u + (1 - w) V n,    and spreads w times its force.
 *
 * The V of an inlet is that of its feed. Elsewhere it is the mean of u . n at the sites that are
 * between the two, so the block neither pulls nor pushes. All ranks call these together. */
#pragma once

#include "membrane/cells.h"
#include "scene/table.h"

/* Finds the opening of each own cell that is at one. */
void passage_find(const Cells *cells);

/* It follows that, and the interpolation of the velocities. */
void passage_carry(const Cells *cells, const double *inflows);

static inline double passage_feed_speed(const Opening *opening, double inflow) {
    return opening->feed_ratio * inflow / opening->area;
}
