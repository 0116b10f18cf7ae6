/* Which rank owns each cell and each wall point. A rank's records hold its local items, in the
 * problem's order, and all items of undivided places. With a null partition, they hold
 * everything. */
#pragma once

#include "parallel/ranks.h"
#include "scene/record.h"

enum { NOBODY = -1 }; /* the owner of a vacant slot */

typedef struct {
    const Problem *problem;
    int *cell_owner, *wall_owner;
    Counts own;
} Partition;

/* Gives each rank one contiguous block of the cells, and one of the wall points. */
Partition partition_in_blocks(const Problem *problem);
void partition_free(Partition *partition);

/* Updates `own`, the local counts. Call after the owners or the cells' numbers of sites change. */
void partition_count(Partition *partition);

static inline bool partition_owns(const Partition *partition, int cell) {
    return !partition || partition->cell_owner[cell] == ranks_this();
}

/* A range of local items that is contiguous both in the whole scene and in this rank's record. */
typedef struct {
    int64_t in_whole, in_own, count;
    int next; /* the next cell or wall point to examine */
} LocalRange;

/* Advances `range` to the next range of local items, or returns false. Start with it zeroed. */
bool partition_next(const Partition *partition, const Items *items, LocalRange *range);

/* The rest are collective over all ranks. */

/* Sends each cell's items from its rank in `owner_before` to its present owner, and resizes the
 * state to match. A cell that had no owner gets the rows' defaults. */
void partition_move(Partition *partition, const int *owner_before, State *local);

/* A hash of the record that is independent of the partition. It skips values at their default and
 * rows of a format above `format`, so adding a row leaves existing hashes unchanged. */
uint64_t partition_hash(const Partition *partition, Record local, int format);
