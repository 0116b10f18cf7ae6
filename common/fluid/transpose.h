/* Regroups tables among a line of ranks: from each rank holding some of the rows, to each holding
 * some of the columns, or back. There are several sheets, all regrouped at once. */
#pragma once

#include "fluid/grid.h"
#include "parallel/shared_buffer.h"

typedef enum { BY_ROWS, BY_COLUMNS } Holding;

/* Rows and columns are dealt out in units, as span_part deals them. */
typedef struct {
    int layers;
    int row_units, rows_per_unit;
    int column_units, columns_per_unit;
} TableShape;

typedef struct {
    TableShape shape;
    int ranks, me;
    Holding held;
    void *own;               /* this rank's piece is the same in both holdings, and never moves */
    SharedBuffer *pieces[2]; /* for each holding, what is exchanged with each other rank */
    SharedMemory *memory;
} Transpose;

/* Among the ranks that differ from this one only along the axis. */
Transpose transpose_new(const Grid *grid, int axis, TableShape shape);
void transpose_free(Transpose *transpose);

/* Sets or gets some of this rank's rows of one sheet, counted from its first. To set rows in
 * the other holding regroups first, so all the ranks must do it. */
void transpose_put(Transpose *transpose, Holding holding, int layer, Span rows, const real *from,
                   ptrdiff_t step);
void transpose_get(const Transpose *transpose, Holding holding, int layer, Span rows, real *to,
                   ptrdiff_t step);

/* After this, what was put can be got in the new holding. */
void transpose_regroup(Transpose *transpose, Holding to);
