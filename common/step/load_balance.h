/* Assigns cells to ranks. Each rank has a quota of every size of cell, which keeps the cost even.
 * The quotas are filled in the order of the ranks' columns, so a cell belongs to a rank near it.
 * All functions are collective. */
#pragma once

#include "fluid/grid.h"
#include "membrane/cells.h"
#include "scene/scene.h"

/* Returns the balanced partition of a scene that is loaded in any other. A state in motion records
 * the positions last used, in assigned_at, so a resumed run has the partition of an unbroken
 * one. */
Partition load_balance_scene(const Scene *scene);

/* Sets assigned_at to the present centre, for each local cell that has none. */
void load_balance_start(const Partition *partition, State *state);

/* Call after cells are inserted or removed. Reassigns all cells by their assigned_at. */
void load_balance_after_exchange(Partition *partition, const Grid *grid, State *state);

/* If the cells have drifted far from assigned_at, reassigns them and sends their state to the new
 * owners. Returns whether any cell changed rank. */
bool load_balance_update(Partition *partition, const Cells *cells, const Grid *grid, State *state);
