/* The attraction of red cells in a step; adhesion/attraction.h has its energy. The pairs and their
 * directions are found at a refresh, and their gaps in each step. Collective over all ranks. */
#pragma once

#include "membrane/cells.h"

typedef struct Aggregation Aggregation;

/* Returns null if the problem has no red cells that attract each other. */
Aggregation *aggregation_open(const Cells *cells, double contact_range);
void aggregation_close(Aggregation *self);

/* Finds the pairs, at the positions of the refresh. */
void aggregation_refresh(Aggregation *self);

/* Adds the attraction to the cells' applied forces. */
void aggregation_apply(const Aggregation *self);
