/* Cells of one shape and one set of site counts, and the jets of their interpolants. The operators
 * are applied to all at once. */
#pragma once

#include "membrane/cells.h"
#include "rbf/operator_cache.h"
#include "reference/force.h"

/* More would gain nothing, and their operands would fall out of the cache. */
enum { MOST_IN_BATCH = 10 };

typedef struct Batch {
    const Operator *op;
    const LocalCell *locals[MOST_IN_BATCH];
    Vec origin[MOST_IN_BATCH]; /* the mean of each one's positions, which its jets are taken from */
    real *pull[MOST_IN_BATCH]; /* from tweezers_forces, or null */
    int count;
    Rest *rest[2];    /* [half][block][RESTS_PER_BLOCK]; a kind's own shape has one for both */
    real *shape_jets; /* [member][half][component][row] */
    real *moment_jets, *velocity_jets; /* likewise; the second is made when it is first needed */
    real *shape, *moment;              /* operands: [data site][column] */

    struct Batch *model;        /* the first batch of such cells, whose `rest` it has */
    const struct Batch *holder; /* in a model that lends its arrays too: whose jets they hold */
} Batch;

typedef struct {
    Batch *batches;
    int count;
} Batches;

typedef enum {
    BATCHES_DENSE,
    BATCHES_IN_TURN, /* like batches have one set of jets, so their memory is that of one */
} BatchMode;

/* Sorts members into batches, and finds the operators. */
Batches batches_new(const Cells *cells, OperatorCache *cache, BatchMode mode);
void batches_free(Batches *batches);

/* Takes the jets of the members' positions. */
void batch_take_shape(Batch *batch, bool slopes_only);

/* Takes them again, if another batch has had its turn since. */
void batch_recall_shape(Batch *batch);

static inline Jets batch_jets(const Batch *batch, int local, int half, int block) {
    const ptrdiff_t rows = operator_rows(batch->op);
    return (Jets){batch->shape_jets + (6 * local + 3 * half) * rows + (ptrdiff_t)block * BLOCK_ROWS,
                  rows};
}

typedef struct {
    const Operator *op;
    const LocalCell *local;
    int half, block;
    Vec origin; /* to add to the positions */
    Load load;
} BlockLoad;

/* The data site in a lane of such a block, or NO_SITE. Each site is in one lane of one block. */
static inline int batch_site(const BlockLoad *block, int lane) {
    const int slot_site = block->op->layout.site[block->block * BLOCK + lane];
    const int site = sites_in_half(slot_site, block->half, block->op->key.data);
    return slot_site == NO_SITE || (block->half && site == slot_site) ? NO_SITE : site;
}

typedef void LoadSink(void *context, const BlockLoad *load);

typedef enum {
    AT_SAMPLE_SITES, /* forces, to spread */
    AT_DATA_SITES,   /* forces per area, to look at */
} LoadSites;

/* It follows batch_take_shape, and hands on the forces block by block. `viscous` has a bit for each
 * member whose membrane's viscosity counts. */
void batch_loads(Batch *batch, LoadSites where, unsigned viscous, LoadSink *sink, void *context);
