/* Regroups tables among a line of ranks: from each rank holding some of the rows, to each holding
 * some of the columns, or back. A table has several layers, all regrouped at once. */
#pragma once

#include "fluid/grid.h"
#include "parallel/shared_buffer.h"

typedef enum { BY_ROWS, BY_COLUMNS } Distribution;

/* Rows and columns are divided among the ranks in whole units, by span_part. */
typedef struct {
    int layers;
    int row_units, rows_per_unit;
    int column_units, columns_per_unit;
} TableShape;

typedef struct {
    TableShape shape;
    int ranks, me;
    Distribution held;
    void *own;               /* this rank's piece is the same in both holdings, and never moves */
    SharedBuffer *pieces[2]; /* for each holding, what is exchanged with each other rank */
    SharedMemory *memory;
} Transpose;

/* A transpose among the ranks whose place differs from this one's only along `axis`. */
Transpose transpose_new(const Grid *grid, int axis, TableShape shape);
void transpose_free(Transpose *transpose);

/* Sets or gets some of this rank's rows of one layer, counted from the rank's first row. A put in a
 * holding other than `held` regroups first, so it is then collective over the line of ranks. */
void transpose_put(Transpose *transpose, Distribution holding, int layer, Span rows,
                   const real *from, ptrdiff_t step);
void transpose_get(const Transpose *transpose, Distribution holding, int layer, Span rows, real *to,
                   ptrdiff_t step);

/* Exchanges the pieces, so that transpose_get can read them in the holding `to`. Collective. */
void transpose_regroup(Transpose *transpose, Distribution to);
