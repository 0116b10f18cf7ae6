/* Cells on their way through an opening.
 *
 * What lies beyond the entry depth is decoupled from the fluid, and moves along the normal as one
 * rigid block, so nothing there can come to overlap. With the w of cells_coupling, a site has
 *
 *     velocity = w u + (1 - w) V n,    and spreads w times its force.
 *
 * At an inlet, V is the feed's speed. Elsewhere it is the mean of u . n over the partly coupled
 * sites, so the block neither pulls nor pushes. All functions are collective. */
#pragma once

#include "membrane/cells.h"
#include "scene/table.h"

/* Finds the opening, if any, that each local cell is passing through. */
void passage_find(const Cells *cells);

/* Blends V into the sites' velocities. Call after passage_find and after interpolating them. */
void passage_carry(const Cells *cells, const double *inflows);

static inline double passage_feed_speed(const Opening *opening, double inflow) {
    return opening->feed_ratio * inflow / opening->area;
}
