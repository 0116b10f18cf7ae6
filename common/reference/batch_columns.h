/* The layout of a batch's operands, for batch.c and batch_loads.c. */
#pragma once

#include "reference/batch.h"

/* Puts a vector into a cell's six columns: three at its site, and three at that site's index in the
 * reversed field. `row` is the cell's first column at site 0. */
KERNEL void put_vector(real *row, ptrdiff_t columns, int site, int count, Vec value) {
    real *forward = row + site * columns, *reversed = row + (count - 1 - site) * columns + 3;
    for (int a = 0; a < 3; a++)
        forward[a] = reversed[a] = (real)value.at[a];
}

/* The same for the bending moment H - H', in two columns, from the jets of one block of data
 * sites. */
static inline void put_moment(const Operator *op, int block, int half, Jets shape, const Rest *rest,
                              real *row, ptrdiff_t columns) {
    const int *site = op->layout.site + (ptrdiff_t)block * BLOCK, count = op->key.data;
    for (int lane = 0; lane < BLOCK; lane += LANES) {
        const Lanes moment = geometry_at(shape, lane).mean - rest[lane / LANES].mean;
        for (int i = 0; i < LANES; i++)
            if (site[lane + i] != NO_SITE) {
                row[sites_in_half(site[lane + i], half, count) * columns] = moment[i];
                row[sites_in_half(site[lane + i], !half, count) * columns + 1] = moment[i];
            }
    }
}

static inline const Rest *rest_of(const Batch *batch, int half, int block) {
    return batch->rest[half] + (ptrdiff_t)block * RESTS_PER_BLOCK;
}
