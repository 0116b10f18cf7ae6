#include "rbf/operator.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "rbf/harmonics.h"

void operator_check_key(OperatorKey key) {
    REQUIRE(key.degree >= 0 && key.degree <= MOST_DEGREE, "the degree %d is outside 0 to %d",
            key.degree, MOST_DEGREE);
    const int fewest = max_int(FEWEST_SITES, 2 * harmonics_count(key.degree));
    REQUIRE(key.data >= fewest, "%d data sites are too few: degree %d needs at least %d", key.data,
            key.degree, fewest);
    REQUIRE(key.data <= MOST_DATA_SITES && key.sample <= MOST_SAMPLE_SITES,
            "%d data and %d sample sites are above the limits of %d and %d", key.data, key.sample,
            MOST_DATA_SITES, MOST_SAMPLE_SITES);
    REQUIRE(key.sample >= key.data, "%d sample sites are fewer than the %d data sites", key.sample,
            key.data);
}

void operator_allocate(Operator *op, bool dense) {
    const int64_t patches = op->layout.patches, blocks = op->layout.blocks;
    Compressed *compressed = &op->compressed;
    op->quadrature = NEW(double, op->key.sample);
    compressed->stencil = NEW(int, patches * compressed->width);
    compressed->reduce = NEW(float, patches * compressed->rank * compressed->width);
    compressed->expand = NEW(float, operator_rows(op) * compressed->rank);
    op->local.stencil = NEW(int, blocks * op->local.width);
    op->local.weights = NEW(float, operator_rows(op) * op->local.width);
    op->dense = dense ? NEW(double, operator_rows(op) * op->key.data) : NULL;
}

void operator_free(Operator *op) {
    free(op->layout.site);
    free(op->quadrature);
    free(op->compressed.stencil);
    free(op->compressed.reduce);
    free(op->compressed.expand);
    free(op->local.stencil);
    free(op->local.weights);
    stencils_free(&op->stencils);
    free(op->dense);
    *op = (Operator){0};
}

double operator_slot_weight(const Operator *op, int slot) {
    const int site = op->layout.site[slot];
    if (site == NO_SITE || slot >= op->layout.sample_blocks * BLOCK)
        return 0;
    return op->quadrature[site] / (2 * site + 1 == op->key.sample ? 2 : 1);
}

double operator_bytes(OperatorKey key, bool dense) {
    const double rows = JET_TERMS * 0.53 * (key.sample + (key.sample == key.data ? 0 : key.data));
    return 4 * (200 * rows + 1700.0 * key.data) + (dense ? 8 * rows * key.data : 0);
}
