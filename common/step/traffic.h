/* Cells that come and go at the openings. An inlet's feed moves inwards as a block, and each of its
 * cells is made as it nears the opening. A cell is removed once it is all beyond a sill. All ranks
 * call these together. */
#pragma once

#include "step/simulation.h"

/* For a state at rest, takes the counts from its frame. A feed that has no place yet starts behind
 * the cells that are at its opening. */
void traffic_start(Simulation *simulation, const Frame *at_rest);

/* Moves the feeds on by a step. */
void traffic_step(Simulation *simulation, double dt);

/* Between cycles. Returns whether any cell came or went; the simulation's cells are then stale. */
bool traffic_exchange(Simulation *simulation);

void traffic_describe(const Simulation *simulation, Frame *frame);
