#include "rbf/build.h"

#include <cblas.h>
#include <lapacke.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/order.h"
#include "rbf/quadrature.h"
#include "rbf/sites.h"

/* A stencil of n sites is about sqrt(n) sites across. It is wider than its targets by these
 * margins, which are also in sites. */
static const double COMPRESSED_MARGIN = 21.6, LOCAL_MARGIN = 5;
enum { COMPRESSED_RANK = 3 * TILE_ROWS };

/* The degree of the harmonics on a stencil that covers only a part of the sphere. */
enum { COMPRESSED_DEGREE = 5, LOCAL_DEGREE = 3 };

/* The weight of the harmonics, relative to other fields, when the rank is truncated. */
static const double HARMONIC_WEIGHT = 1e3;

typedef struct {
    Operator *op;
    const Vec *data, *place; /* the places on the sphere of the data sites, and of the slots */
} Builder;

/* Sets `stencil` to the data sites nearest to the targets. Returns their places, which the caller
 * frees. */
static Vec *choose_stencil(const Builder *builder, const Vec *targets, int count, int width,
                           int *stencil) {
    const int data = builder->op->key.data;
    Keyed *neighbours = NEW(Keyed, data);
    for (int i = 0; i < data; i++) {
        double nearest = INFINITY;
        for (int t = 0; t < count; t++)
            nearest = fmin(nearest, vec_distance(builder->data[i], targets[t]));
        neighbours[i] = (Keyed){nearest, i};
    }
    sort_keyed(neighbours, data);
    Vec *sites = NEW(Vec, width);
    for (int i = 0; i < width; i++) {
        stencil[i] = neighbours[i].index;
        sites[i] = builder->data[stencil[i]];
    }
    free(neighbours);
    return sites;
}

static int stencil_degree(OperatorKey key, int width, int degree) {
    return width == key.data ? key.degree : degree;
}

/* Rounds a matrix to single precision, in tiles. Entry (r, c) is at r * row_step + c * step. */
static void store_tiles(const double *matrix, int rows, int columns, int64_t row_step, int64_t step,
                        float *tiles) {
    for (int64_t r = 0; r < rows; r++)
        for (int64_t c = 0; c < columns; c++)
            tiles[(r / TILE_ROWS * columns + c) * TILE_ROWS + r % TILE_ROWS] =
                (float)matrix[r * row_step + c * step];
}

static void build_local_block(const Builder *builder, const Local *local, int64_t block) {
    const int64_t width = local->width;
    const Vec *targets = builder->place + block * BLOCK;
    Vec *sites =
        choose_stencil(builder, targets, BLOCK, local->width, local->stencil + block * width);
    Interpolant interpolant = interpolant_factor(
        sites, local->width, stencil_degree(builder->op->key, local->width, LOCAL_DEGREE));
    double *weights = NEW(double, BLOCK_ROWS *width);
    interpolant_weights(&interpolant, targets, 1, weights);
    store_tiles(weights, BLOCK_ROWS, local->width, width, 1,
                local->weights + block * BLOCK_ROWS * width);
    interpolant_free(&interpolant);
    free(weights);
    free(sites);
}

static int term_of_row(int64_t row) {
    return (int)(row % BLOCK_ROWS / BLOCK);
}

/* Scales the rows of each jet term in `stack` to a root-mean-square norm of 1. Sets `size` to the
 * norms before scaling. */
static void equilibrate(double *stack, int rows, int width, double size[JET_TERMS]) {
    CLEAR(size, JET_TERMS);
    for (int64_t r = 0; r < rows; r++)
        size[term_of_row(r)] += square(cblas_dnrm2(width, stack + r * width, 1)) * JET_TERMS / rows;
    for (int term = 0; term < JET_TERMS; term++)
        size[term] = sqrt(size[term]);
    for (int64_t r = 0; r < rows; r++)
        cblas_dscal(width, 1 / size[term_of_row(r)], stack + r * width, 1);
}

/* Returns the leading left singular vectors, [rank][rows], of `stack` augmented by its weighted
 * action on the harmonics. The weight keeps that action exact. The caller frees the result. */
static double *leading_vectors(const double *stack, int rows, const Interpolant *interpolant,
                               int rank) {
    const int width = interpolant->count, harmonics = interpolant->harmonics;
    double *action = NEW(double, (int64_t)rows *harmonics),
           *gram = NEW(double, (int64_t)rows *rows);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rows, harmonics, width, HARMONIC_WEIGHT,
                stack, width, interpolant->basis, width, 0, action, harmonics);
    cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, rows, width, 1, stack, width, 0, gram, rows);
    cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, rows, harmonics, 1, action, harmonics, 1,
                gram, rows);
    double *values = NEW(double, rows), *vectors = NEW(double, (int64_t)rank *rows);
    lapack_int found = 0, *support = NEW(lapack_int, 2 * (int64_t)rows);
    if (LAPACKE_dsyevr(LAPACK_COL_MAJOR, 'V', 'I', 'L', rows, gram, rows, 0, 0, rows - rank + 1,
                       rows, 0, &found, values, vectors, rows, support) != 0)
        fail(EXIT_SYSTEM, "LAPACK could not compress an operator");
    free(action);
    free(gram);
    free(values);
    free(support);
    return vectors;
}

static void build_patch(const Builder *builder, int patch) {
    const Layout *layout = &builder->op->layout;
    const Compressed *compressed = &builder->op->compressed;
    const int blocks = layout_patch_blocks(layout), rows = blocks * BLOCK_ROWS;
    const int width = compressed->width, rank = compressed->rank;
    Vec *targets = NEW(Vec, (int64_t)blocks * BLOCK);
    for (int t = 0; t < blocks * BLOCK; t++)
        targets[t] = builder->place[layout_block(layout, patch, t / BLOCK) * BLOCK + t % BLOCK];
    const Vec centre = vec_unit(vec_mean(targets, blocks * BLOCK));
    Vec *sites =
        choose_stencil(builder, &centre, 1, width, compressed->stencil + (int64_t)patch * width);
    Interpolant interpolant = interpolant_factor(
        sites, width, stencil_degree(builder->op->key, width, COMPRESSED_DEGREE));

    double *stack = NEW(double, (int64_t)rows *width), size[JET_TERMS];
    interpolant_weights(&interpolant, targets, blocks, stack);
    equilibrate(stack, rows, width, size);
    double *left = leading_vectors(stack, rows, &interpolant, rank);
    double *right = NEW(double, (int64_t)rank *width);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rank, width, rows, 1, left, rows, stack,
                width, 0, right, width);
    for (int64_t i = 0; i < (int64_t)rank * rows; i++)
        left[i] *= size[term_of_row(i)];

    store_tiles(right, rank, width, width, 1, compressed->reduce + (int64_t)patch * rank * width);
    for (int b = 0; b < blocks; b++)
        store_tiles(left + (int64_t)b * BLOCK_ROWS, BLOCK_ROWS, rank, 1, rows,
                    compressed->expand +
                        (int64_t)layout_block(layout, patch, b) * BLOCK_ROWS * rank);
    interpolant_free(&interpolant);
    free(targets);
    free(sites);
    free(stack);
    free(left);
    free(right);
}

static int stencil_width(OperatorKey key, double data_sites_covered, double margin) {
    return min_int(key.data, (int)lround(square(sqrt(data_sites_covered) + margin)));
}

Operator build_operator(OperatorKey key, OperatorForm form) {
    if (form == OPERATOR_STENCILS)
        return (Operator){key, .stencils = stencils_build(key.data)};
    const bool dense = form == OPERATOR_DENSE;
    operator_check_key(key);
    memory_require(operator_bytes(key, dense) +
                       8 * fmax(square(key.sample / 2.0), dense ? square(key.data) : 0),
                   "building these operators");
    Operator op = {key, layout_new(key.data, key.sample), .stencils = stencils_build(key.data)};
    op.compressed.width =
        stencil_width(key, key.data / (2.0 * op.layout.patches), COMPRESSED_MARGIN);
    op.compressed.rank = min_int(COMPRESSED_RANK, layout_patch_blocks(&op.layout) * BLOCK_ROWS);
    op.local.width = stencil_width(key, (double)BLOCK * key.data / key.sample, LOCAL_MARGIN);
    double *quadrature = quadrature_weights(key.sample);
    operator_allocate(&op, dense);
    COPY(op.quadrature, quadrature, key.sample);
    free(quadrature);

    Vec *data = sites_spiral(key.data), *place = layout_arrange(&op.layout, key.data, key.sample);
    const Builder builder = {&op, data, place};
    for (int patch = 0; patch < op.layout.patches; patch++)
        build_patch(&builder, patch);
    for (int block = 0; block < op.layout.blocks; block++)
        build_local_block(&builder, &op.local, block);
    if (dense) {
        Interpolant interpolant = interpolant_factor(data, key.data, key.degree);
        interpolant_weights(&interpolant, place, op.layout.blocks, op.dense);
        interpolant_free(&interpolant);
    }
    free(data);
    free(place);
    return op;
}
