/* Cells of one shape and one set of site counts, and the jets of their interpolants. The operators
 * are applied to all at once. */
#pragma once

#include "membrane/cells.h"
#include "rbf/operator_cache.h"
#include "reference/force.h"

/* Larger batches would be no faster, and their operands would fall out of the cache. */
enum { MOST_IN_BATCH = 10 };

typedef struct Batch {
    const Operator *op;
    const LocalCell *locals[MOST_IN_BATCH];
    Vec origin[MOST_IN_BATCH]; /* each cell's mean position, from which its jets are measured */
    real *pull[MOST_IN_BATCH]; /* from tweezers_forces, or null */
    int count;
    Rest *rest[2];    /* [half][block][RESTS_PER_BLOCK]; one for both, unless the shape is custom */
    real *shape_jets; /* [cell][half][component][row] */
    real *moment_jets, *velocity_jets; /* likewise; `velocity_jets` is allocated on first use */
    real *shape, *moment;              /* operands: [data site][column] */

    struct Batch *model;        /* the first batch of such cells, which owns `rest` */
    const struct Batch *holder; /* in a model, with BATCHES_SHARED: whose jets its arrays hold */
} Batch;

typedef struct {
    Batch *batches;
    int count;
} Batches;

typedef enum {
    BATCHES_DENSE,  /* dense operators; each batch has its own jets */
    BATCHES_SHARED, /* compressed operators; batches share their model's jets, to save memory */
} BatchMode;

/* Sorts the local cells into batches, and finds their operators. */
Batches batches_new(const Cells *cells, OperatorCache *cache, BatchMode mode);
void batches_free(Batches *batches);

/* Computes the jets of the cells' positions. With `first_order_only`, only the values and first
 * derivatives at the sample sites are sure to be set. */
void batch_take_shape(Batch *batch, bool first_order_only);

/* Computes those jets again, if another batch has since overwritten the shared arrays. */
void batch_recall_shape(Batch *batch);

static inline Jets batch_jets(const Batch *batch, int index, int half, int block) {
    const ptrdiff_t rows = operator_rows(batch->op);
    return (Jets){batch->shape_jets + (6 * index + 3 * half) * rows + (ptrdiff_t)block * BLOCK_ROWS,
                  rows};
}

typedef struct {
    const Operator *op;
    const LocalCell *local;
    int half, block;
    Vec origin; /* to add to the positions */
    Load load;
} BlockLoad;

/* The data site in a lane of a block of data sites, or NO_SITE. Each site is returned only once. */
static inline int batch_site(const BlockLoad *block, int lane) {
    const int slot_site = block->op->layout.site[block->block * BLOCK + lane];
    const int site = sites_in_half(slot_site, block->half, block->op->key.data);
    return slot_site == NO_SITE || (block->half && site == slot_site) ? NO_SITE : site;
}

typedef void LoadSink(void *context, const BlockLoad *load);

typedef enum {
    AT_SAMPLE_SITES, /* forces, to spread */
    AT_DATA_SITES,   /* forces per unit area, for reports */
} LoadSites;

/* Call after batch_take_shape. Passes the forces to `sink`, block by block. Bit i of `viscous`
 * turns on the membrane viscosity of the batch's cell i. */
void batch_loads(Batch *batch, LoadSites where, unsigned viscous, LoadSink *sink, void *context);
