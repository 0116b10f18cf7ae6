/* Which rank owns each cell and each point of the wall. A rank's records hold its own in the
 * problem's order, and all that is not divided. Where a division is null, one record holds all. */
#pragma once

#include "parallel/ranks.h"
#include "scene/record.h"

enum { NOBODY = -1 }; /* the owner of a vacant seat */

typedef struct {
    const Problem *problem;
    int *cell_owner, *wall_owner;
    Counts own;
} Partition;

/* Each rank has a run of the cells, and one of the points. */
Partition partition_in_blocks(const Problem *problem);
void partition_free(Partition *partition);

/* It follows any change of the owners, or of the cells' counts of sites. */
void partition_count(Partition *partition);

static inline bool partition_owns(const Partition *partition, int cell) {
    return !partition || partition->cell_owner[cell] == ranks_own();
}

/* Items that lie side by side, in the whole scene and in this rank's record. */
typedef struct {
    int64_t in_whole, in_own, count;
    int next; /* cell or point */
} OwnItems;

/* Goes from one to the next, among a record's items of a row. Start with it zeroed. */
bool partition_next(const Partition *partition, const Items *items, OwnItems *stretch);

/* All ranks call these together. */

/* Sends each cell's items from its owner before to its owner now, and fits the state to that. A
 * cell that had no owner gets the rows' defaults. */
void partition_move(Partition *partition, const int *owner_before, State *own);

/* It does not depend on the division. Rows that are at their default do not count, nor those of
 * a later format, so a new row leaves old hashes as they were. */
uint64_t partition_hash(const Partition *partition, Record own, int format);
