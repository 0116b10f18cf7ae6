/* The forces of bonds, to an injured wall and between platelets. adhesion/kinetics.h makes and
 * breaks the bonds, and forces/joint_solve.h finds their tensions. A wall takes its reaction
 * directly, not through the fluid. Collective over all ranks. */
#pragma once

#include "adhesion/adhesive_cells.h"
#include "forces/constraints.h"

/* Returns null if no cell has receptors. `start` is the frame that the state was just made from, or
 * null. */
Adhesion *bond_forces_open(const Cells *cells, State *state, const WallMap *map, const Frame *start,
                           double seed);
void bond_forces_close(Adhesion *adhesion);

/* Makes and breaks bonds for one step, and adds the last step's bond forces to `applied`. */
void bond_forces_apply(Adhesion *adhesion, double dt);

/* Adds a constraint for each bond. */
void bond_forces_list(const Adhesion *adhesion, const NearbyCells *nearby, Constraints *list);

/* Stores the tensions that the solve has left in the list. */
void bond_forces_store(const Adhesion *adhesion, const Constraints *list);

void bond_forces_describe(const Adhesion *adhesion, Frame *frame);
