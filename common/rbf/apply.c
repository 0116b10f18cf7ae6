#include "rbf/apply.h"

#include <cblas.h>
#include <stddef.h>

#include "base/blas.h"
#include "base/memory.h"

/* Multiplies a tile by `count` columns, with as many vectors of rows at once as the registers
 * hold. */
KERNEL void multiply_columns(const float *tile, int depth, const real *values, int step, int count,
                             real *out, ptrdiff_t out_step) {
    enum { VECTORS = VECTOR_BYTES == 64 ? 3 : 2 };
    for (ptrdiff_t row = 0; row < TILE_ROWS; row += (ptrdiff_t)VECTORS * LANES) {
        Lanes sum[6][VECTORS] = {{{0}}};
        for (ptrdiff_t k = 0; k < depth; k++)
#pragma GCC unroll 3
            for (ptrdiff_t v = 0; v < VECTORS; v++) {
                const Lanes weights = lanes_from_floats(tile + k * TILE_ROWS + row + v * LANES);
#pragma GCC unroll 6
                for (int c = 0; c < count; c++)
                    sum[c][v] += weights * values[k * step + c];
            }
        for (int c = 0; c < count; c++)
            memcpy(out + c * out_step + row, sum[c], sizeof sum[c]);
    }
}

/* Multiplies the tile that starts at `row` by values[k][column]. Column c of the product goes to
 * out + c * out_step. */
static void multiply_tile(const float *matrix, int depth, ptrdiff_t row, const real *values,
                          int columns, real *out, ptrdiff_t out_step) {
    int c = 0;
    for (; c + 6 <= columns; c += 6)
        multiply_columns(matrix + row * depth, depth, values + c, columns, 6, out + c * out_step,
                         out_step);
    for (; c < columns; c += 2)
        multiply_columns(matrix + row * depth, depth, values + c, columns, 2, out + c * out_step,
                         out_step);
}

typedef struct {
    const Operator *op;
    const real *values;
    int columns;
    ApplyExtent extent;
    real *gathered; /* [stencil site][column] */
    real *reduced;  /* [rank][column] */
} Pass;

/* Sets pass->reduced, and returns the values at the patch's centre. Those are subtracted here and
 * added back by expand_block, so that single precision is spent on the differences. */
static const real *reduce_patch(const Pass *pass, ptrdiff_t patch) {
    const Compressed *compressed = &pass->op->compressed;
    const ptrdiff_t columns = pass->columns, width = compressed->width;
    const int *stencil = compressed->stencil + patch * width;
    const real *centre = pass->values + stencil[0] * columns;
    for (ptrdiff_t k = 0; k < width; k++)
#pragma omp simd
        for (ptrdiff_t c = 0; c < columns; c++)
            pass->gathered[k * columns + c] = pass->values[stencil[k] * columns + c] - centre[c];
    real *tile = pass->gathered + width * columns;
    for (ptrdiff_t row = 0; row < compressed->rank; row += TILE_ROWS) {
        multiply_tile(compressed->reduce, compressed->width, patch * compressed->rank + row,
                      pass->gathered, pass->columns, tile, TILE_ROWS);
        for (ptrdiff_t c = 0; c < columns; c++)
            for (ptrdiff_t r = 0; r < TILE_ROWS; r++)
                pass->reduced[(row + r) * columns + c] = tile[c * TILE_ROWS + r];
    }
    return centre;
}

static void expand_block(const Pass *pass, ptrdiff_t block, const real *centre, real *jets) {
    const Compressed *compressed = &pass->op->compressed;
    const ptrdiff_t rows = operator_rows(pass->op), first_row = block * BLOCK_ROWS;
    for (ptrdiff_t row = 0; row < (pass->extent == APPLY_ALL ? BLOCK_ROWS : TILE_ROWS);
         row += TILE_ROWS)
        multiply_tile(compressed->expand, compressed->rank, first_row + row, pass->reduced,
                      pass->columns, jets + first_row + row, rows);
    for (ptrdiff_t c = 0; c < pass->columns; c++)
        for (int i = 0; i < BLOCK; i++)
            jets[c * rows + first_row + i] += centre[c];
}

void apply_operator(const Operator *op, const real *values, int columns, ApplyExtent extent,
                    real *jets) {
#ifndef SINGLE_PRECISION
    if (op->dense) {
        const int rows = (int)operator_rows(op);
        blas_prepare();
        cblas_dgemm(CblasColMajor, CblasTrans, CblasTrans, rows, columns, op->key.data, 1,
                    op->dense, op->key.data, values, columns, 0, jets, rows);
        return;
    }
#endif
    const Layout *layout = &op->layout;
    const Pass pass = {op,
                       values,
                       columns,
                       extent,
                       NEW(real, (int64_t)(op->compressed.width + TILE_ROWS) * columns),
                       NEW(real, (int64_t)op->compressed.rank * columns)};
    const int blocks =
        extent == APPLY_ALL ? layout_patch_blocks(layout) : layout->patch_sample_blocks;
    for (int patch = 0; patch < layout->patches; patch++) {
        const real *centre = reduce_patch(&pass, patch);
        for (int b = 0; b < blocks; b++)
            expand_block(&pass, layout_block(layout, patch, b), centre, jets);
    }
    free(pass.gathered);
    free(pass.reduced);
}
