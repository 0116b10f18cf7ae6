/* Which rank owns each cell and each point of the wall, and records to and from their owners. */
#pragma once

#include "fluid/grid.h"
#include "scene/record.h"

typedef struct {
    const Problem *problem;
    int *cell_owner; /* cells are dealt out once, by cost, wherever they then drift */
    int *wall_owner; /* a point belongs to the column that it is anchored in */
} Division;

Division division_new(const Problem *problem, const Grid *grid);
void division_free(Division *division);

/* The counts of this rank's share of a whole scene's record. What is not divided, it has whole. */
Counts division_own_counts(const Division *division, Counts whole);

/* Takes this rank's share out of a whole record. */
void division_take(const Division *division, Record whole, Record own);

/* Collects the shares into the root's whole record. All ranks call it together. */
void division_gather(const Division *division, Record own, Record whole);
