/* Which rank gets which cell. Each has a quota of every size of cell, which keeps the load even.
 * The quotas are filled in the order of the ranks' columns, so a cell belongs to a rank near it.
 * All ranks call these together. */
#pragma once

#include "fluid/grid.h"
#include "membrane/cells.h"
#include "scene/scene.h"

/* For a scene that is loaded in any other division. A state in motion remembers where the cells
 * were last dealt from, so a run in parts has the division of an unbroken one. */
Partition load_balance_scene(const Scene *scene);

/* Gives each own cell that has none its present place as the one that it was dealt from. */
void load_balance_start(const Partition *partition, State *state);

/* After cells have come or gone, deals all from the places that they were dealt from. */
void load_balance_after_exchange(Partition *partition, const Grid *grid, State *state);

/* If the cells have strayed far from there, deals them again and sends the state with them. Returns
 * whether any changed its rank. */
bool load_balance_update(Partition *partition, const Cells *cells, const Grid *grid, State *state);
