/* Cells that enter and leave at the openings. An inlet's feed moves inwards as a block, and each of
 * its cells is inserted as it nears the opening. A cell is removed once it is all beyond the sill
 * of an outlet. All ranks call these together. */
#pragma once

#include "membrane/cells.h"

typedef struct {
    Problem *problem; /* the identities in its seats change here, and nowhere else in a run */
    Partition *partition;
    const Cells *cells;
    State *state;
    bool is_full; /* a cell could not enter, because no seat was vacant */
} CellExchange;

/* `at_rest` is the frame that the state was just made from, whose counts it takes; or null. A feed
 * that has no position yet starts behind the cells that are at its opening. */
CellExchange cell_exchange_start(Problem *problem, Partition *partition, const Cells *cells,
                                 State *state, const Frame *at_rest);

/* Moves the feeds on by a step. */
void cell_exchange_step(const CellExchange *self, double dt);

/* Inserts and removes cells, between cycles. Returns whether it did either; the caller must then
 * make `cells` again. */
bool cell_exchange_update(CellExchange *self);

void cell_exchange_describe(const CellExchange *self, Frame *frame);
