/* The operators of one set of site counts: they take a field at the data sites to its jets at the
 * sample and data sites. An Operator also holds the stencils that the solver needs. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "rbf/layout.h"
#include "rbf/stencils.h"

enum { FEWEST_SITES = 12, MOST_DATA_SITES = 20000, MOST_SAMPLE_SITES = 80000 };

typedef struct {
    int data, sample, degree;
} OperatorKey;

/* Single-precision matrices are stored in tiles of rows: [tile][column][TILE_ROWS]. A block is two
 * tiles, of which the first holds the values and first derivatives. */
enum { TILE_ROWS = BLOCK_ROWS / 2 };

/* For each patch, its rows as the product of two thin matrices over a wide stencil. */
typedef struct {
    int width, rank;
    int *stencil;  /* [patch][width], the nearest data site first */
    float *reduce; /* [patch]: rank x width */
    float *expand; /* [block]: BLOCK_ROWS x rank */
} Compressed;

/* For each block, the interpolant on a narrow stencil. It is only for outside users of the file. */
typedef struct {
    int width;
    int *stencil;   /* [block][width] */
    float *weights; /* [block]: BLOCK_ROWS x width */
} Local;

typedef struct {
    OperatorKey key;
    Layout layout;
    double *quadrature; /* for each sample site */
    Compressed compressed;
    Local local;
    double *dense; /* [block][BLOCK_ROWS][data site]; null unless it was asked for */
    Stencils stencils;
} Operator;

/* How much of an operator is needed; each form includes the earlier ones. The stencils depend on
 * the count of data sites alone. */
typedef enum { OPERATOR_STENCILS, OPERATOR_COMPRESSED, OPERATOR_DENSE } OperatorForm;

static inline bool operator_same_key(OperatorKey a, OperatorKey b) {
    return a.data == b.data && a.sample == b.sample && a.degree == b.degree;
}

static inline int64_t operator_rows(const Operator *op) {
    return (int64_t)op->layout.blocks * BLOCK_ROWS;
}

/* Exits with an error if the counts give no interpolant, or are past the limits. */
void operator_check_key(OperatorKey key);

/* Allocates the arrays. The key, the layout, the widths and the rank must be set. */
void operator_allocate(Operator *op, bool dense);
void operator_free(Operator *op);

/* The quadrature weight of a slot in a sum over both halves. */
double operator_slot_weight(const Operator *op, int slot);

/* An estimate of a loaded operator's memory. */
double operator_bytes(OperatorKey key, bool dense);
