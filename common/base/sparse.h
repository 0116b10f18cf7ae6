/* Sparse, symmetric and positive systems of 3 x 3 blocks, solved by CHOLMOD. */
#pragma once

#include <stdbool.h>

#include "base/vec.h"

/* Where the blocks are, with the order of elimination. Many systems may share one. */
typedef struct SparsePattern SparsePattern;
typedef struct SparseFactor SparseFactor;

/* There is a block for each node, and two for each pair of nodes. */
SparsePattern *sparse_pattern_new(int nodes, const int (*pairs)[2], int pair_count);
void sparse_pattern_free(SparsePattern *pattern);

/* The pattern holds one matrix at a time. Of two mirrored blocks, only that with row <= column is
 * needed. */
void sparse_clear(SparsePattern *pattern);
void sparse_add(SparsePattern *pattern, int row, int column, const Matrix *block);

SparseFactor *sparse_factor_new(SparsePattern *pattern);
void sparse_factor_free(SparseFactor *factor);

/* Factors the matrix that its pattern holds. If that is not positive, every solution is NaN. */
void sparse_factor(SparseFactor *factor);

/* Replaces a right side by its solution. */
void sparse_solve(SparseFactor *factor, Vec *values);
