/* Slots are the places in a file for cells that enter and leave during a run. A slot has fixed
 * parameters, and a cell from a feed takes a vacant slot with the same ones. */
#pragma once

#include "scene/problem.h"

/* Appends vacant slots until there are enough for each distinct cell of the feeds. */
void slots_provide(Problem *problem);

/* Returns the first vacant slot with the parameters of `cell`, or -1. */
int slots_find_vacant(const Problem *problem, const Cell *cell);
