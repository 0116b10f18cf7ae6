/* Cells that enter and leave at the openings. An inlet's feed moves inwards as a block, and each of
 * its cells is inserted as it nears the opening. A cell is removed once it is wholly beyond an
 * outlet's entry depth. All functions are collective. */
#pragma once

#include "membrane/cells.h"

typedef struct {
    Problem *problem; /* the identities in its slots change here, and nowhere else in a run */
    Partition *partition;
    const Cells *cells;
    State *state;
    bool is_full; /* a cell could not enter, because no slot was vacant */
} CellExchange;

/* `at_rest` is the frame that the state was just made from, whose counts are copied; or null. A
 * feed that has no position yet starts behind the cells that are at its opening. */
CellExchange cell_exchange_start(Problem *problem, Partition *partition, const Cells *cells,
                                 State *state, const Frame *at_rest);

/* Moves the feeds on by a step. */
void cell_exchange_step(const CellExchange *self, double dt);

/* Call between cycles. Inserts and removes cells, and returns whether it did either; the caller
 * must then rebuild `cells`. */
bool cell_exchange_update(CellExchange *self);

void cell_exchange_describe(const CellExchange *self, Frame *frame);
