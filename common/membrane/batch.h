/* Cells of one shape and one set of site counts, whose operators are applied to all at once.
 *
 * Differentiation is linear, so the jets of a field are its faithful jets at the last
 * refresh, plus the local operator's jets of what has changed since. That change is small and
 * smooth, and its error is dropped at the next refresh, long before it can grow. */
#pragma once

#include "membrane/force.h"
#include "rbf/operator_cache.h"
#include "rbf/sites.h"

/* More would gain nothing, and their operands would fall out of the cache. */
enum { MOST_IN_BATCH = 10 };

/* A cell's sites, in arrays that its owner keeps. */
typedef struct {
    const Cell *cell;
    int number, index; /* in the scene, and among the members of all batches */
    Vec *position, *velocity;
    Vec *at_refresh;
    Crease crease;
    real withheld;             /* of the tension at the sample sites; see tension_lag.h */
    double prompt;             /* likewise, its b */
    double pace;               /* of its deformation; see slowing.h */
    double slowed_by;          /* what slowing_apply gave in the last step */
    bool holds_viscous;        /* its viscous force at the sample sites is that of the refresh */
    real (*viscous)[3][BLOCK]; /* that force, [block][half]; the batch owns it */
    bool has_dashpots;         /* which take the place of that force; see dashpots.h */
    const Vec *dashpot_force;  /* in a run, theirs at each data site in this step */
    double *viscosities;       /* and their viscosity there, in this cycle */
    real *pull;                /* from tweezers_forces, or null; the batch owns it */
    Vec origin; /* the mean of the positions at the refresh, which the jets are measured from */
} Member;

typedef struct Batch {
    const Operator *op;
    Member *members;
    int count;
    bool bends, is_viscous;
    Rest *rest[2];       /* [half][block][RESTS_PER_BLOCK]; a kind's own shape has one for both */
    real *shape_jets;    /* [member][half][component][row], at the refresh */
    real *moment_jets;   /* [member][half][row], of the bending moment at the refresh */
    real *lagging_jets;  /* likewise, of a lagging tension; made when they are first needed */
    real *velocity_jets; /* with dense operators only */
    real *shape, *velocity, *moment, *refresh_moment; /* operands: [data site][column] */
    struct Batch *model;        /* the first batch of such cells, whose `rest` it has */
    const struct Batch *holder; /* in a model that lends its arrays too: whose jets they hold */
} Batch;

typedef struct {
    Batch *batches;
    int count;
} Batches;

typedef enum {
    BATCHES_TUNED,
    BATCHES_DENSE,
    BATCHES_IN_TURN, /* like batches have one set of jets, so their memory is that of one */
} BatchMode;

/* Sorts members into batches, and finds the operators. */
Batches batches_new(const Member *members, int count, OperatorCache *cache, BatchMode mode);
void batches_free(Batches *batches);

/* Takes the jets of the members' positions at the refresh. */
void batch_take_shape(Batch *batch, bool slopes_only);

/* Takes them again, if another batch has had its turn since. */
void batch_recall_shape(Batch *batch);

/* It follows batch_take_shape, and takes the jets of the bending moments for the forces. */
void batch_take_moments(Batch *batch);

/* Takes the slopes of the lagging tensions, of those members that withhold any. `y` is for the
 * sites of all members, whose positions start at `positions`. */
void batch_take_lagging(Batch *batch, const double *y, const Vec *positions);

/* Likewise takes the viscous forces that are held, from the velocities at the refresh. */
void batch_take_viscous(Batch *batch, const Vec *velocities, const Vec *positions);

static inline Jets batch_jets(const Batch *batch, int member, int half, int block) {
    const ptrdiff_t rows = operator_rows(batch->op);
    return (Jets){
        batch->shape_jets + (6 * member + 3 * half) * rows + (ptrdiff_t)block * BLOCK_ROWS, rows};
}

typedef struct {
    const Cell *cell;
    int member, half, block;
    Vec origin; /* to add to the positions */
    Load load;
} BlockLoad;

/* The data site in a lane of such a block, or NO_SITE. Each site is in one lane of one block. */
static inline int batch_site(const Batch *batch, const BlockLoad *block, int lane) {
    const int slot_site = batch->op->layout.site[block->block * BLOCK + lane];
    const int site = sites_in_half(slot_site, block->half, block->cell->sites.data);
    return slot_site == NO_SITE || (block->half && site == slot_site) ? NO_SITE : site;
}

typedef void LoadSink(void *context, const BlockLoad *load);

typedef enum {
    AT_SAMPLE_SITES, /* forces, to spread */
    AT_DATA_SITES,   /* forces per area, to look at */
} LoadSites;

/* Hands on the forces at the members' positions and velocities, block by block. The
 * shapes are taken as they were a time `lag` ago, by those velocities; it may be negative. */
void batch_loads(Batch *batch, LoadSites where, double lag, LoadSink *sink, void *context);

/* The same for a set of the members, which has a bit for each. */
void batch_some_loads(Batch *batch, unsigned set, LoadSites where, double lag, LoadSink *sink,
                      void *context);
