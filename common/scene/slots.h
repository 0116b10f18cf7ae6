/* The places in a file for the cells that will come and go in a run. A seat has one set of
 * parameters, and a cell of a feed takes a vacant one that is like it. */
#pragma once

#include "scene/problem.h"

/* Adds vacant seats after those that there are, until each feed has enough. */
void slots_provide(Problem *problem);

/* The first for a cell of a feed, or -1. */
int slots_find_vacant(const Problem *problem, const Cell *cell);
