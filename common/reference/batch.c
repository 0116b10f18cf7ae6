/* Sorting cells into batches, their stress-free geometry, and their shapes. */
#include "reference/batch.h"

#include "base/memory.h"
#include "membrane/tweezers.h"
#include "models/shape.h"
#include "rbf/apply.h"
#include "reference/batch_columns.h"

static int distinct_halves(const Batch *batch) {
    return batch->rest[1] == batch->rest[0] ? 1 : 2;
}

/* Sets the preferred curvature H'. Its derivatives come from its interpolant, as those of H do. */
static void set_preferred_curvature(Batch *batch) {
    const Operator *op = batch->op;
    for (int block = op->layout.first_data_block; block < op->layout.blocks; block++)
        for (int half = 0; half < 2; half++)
            put_moment(op, block, half, batch_jets(batch, 0, half % distinct_halves(batch), block),
                       rest_of(batch, half, block), batch->moment, 2);
    apply_operator(op, batch->moment, 2, APPLY_ALL, batch->moment_jets);
    for (int half = 0; half < distinct_halves(batch); half++)
        for (int slot = 0; slot < op->layout.blocks * BLOCK; slot += LANES) {
            Rest *rest = &batch->rest[half][slot / LANES];
            const real *jet = batch->moment_jets + half * operator_rows(op) +
                              (ptrdiff_t)slot / BLOCK * BLOCK_ROWS + slot % BLOCK;
            rest->mean = geometry_at(batch_jets(batch, 0, half, slot / BLOCK), slot % BLOCK).mean;
            for (ptrdiff_t a = 0; a < 2; a++)
                rest->mean_gradient[a] = lanes_load(jet + (JET_1 + a) * BLOCK);
        }
}

/* The stress-free shape goes through the same operators as the cells, so it has no force. */
static void set_rest(Batch *batch) {
    const Operator *op = batch->op;
    const Cell *cell = batch->locals[0]->cell;
    const int64_t size = (int64_t)op->layout.blocks * RESTS_PER_BLOCK;
    batch->rest[0] = NEW(Rest, cell->stress_free ? 2 * size : size);
    batch->rest[1] = batch->rest[0] + (cell->stress_free ? size : 0);
    Vec *points = shape_points(cell);
    for (int i = 0; i < op->key.data; i++)
        put_vector(batch->shape, 6, i, op->key.data, points[i]);
    free(points);
    apply_operator(op, batch->shape, 6, APPLY_ALL, batch->shape_jets);
    for (int half = 0; half < distinct_halves(batch); half++)
        for (int slot = 0; slot < op->layout.blocks * BLOCK; slot += LANES) {
            const Geometry g = geometry_at(batch_jets(batch, 0, half, slot / BLOCK), slot % BLOCK);
            Rest *rest = &batch->rest[half][slot / LANES];
            for (int i = 0; i < LANES; i++)
                rest->weight[i] = (real)operator_slot_weight(op, slot + i);
            geometry_to_rest(&g, rest);
        }
    if (kind_of(cell)->preference == BENDS_FROM_STRESS_FREE)
        set_preferred_curvature(batch);
}

static bool uses_model_arrays(const Batch *batch) {
    return batch->model != batch && batch->model->holder;
}

static void allocate(Batch *batch) {
    const Operator *op = batch->op;
    const int64_t rows = operator_rows(op) * batch->count,
                  sites = (int64_t)op->key.data * batch->count;
    batch->shape_jets = NEW(real, 6 * rows);
    batch->moment_jets = NEW(real, 2 * rows);
    batch->shape = NEW(real, 6 * sites);
    batch->moment = NEW(real, 2 * sites);
}

static void prepare(Batch *batch, BatchMode mode) {
    if (uses_model_arrays(batch)) {
        batch->shape_jets = batch->model->shape_jets;
        batch->moment_jets = batch->model->moment_jets;
        batch->shape = batch->model->shape;
        batch->moment = batch->model->moment;
    } else {
        allocate(batch);
    }
    for (int half = 0; half < 2; half++)
        batch->rest[half] = batch->model->rest[half];
    if (batch->model == batch) {
        batch->holder = mode == BATCHES_SHARED ? batch : NULL;
        set_rest(batch);
    }
    for (int m = 0; m < batch->count; m++)
        if (batch->locals[m]->cell->pull > 0)
            batch->pull[m] = tweezers_forces(batch->locals[m]->cell, batch->op,
                                             (const Rest *const *)batch->rest);
}

static bool can_share_batch(const Cell *a, const Cell *b) {
    return cell_has_shape_of(a, b) && cell_is_rigid(a) == cell_is_rigid(b) &&
           operator_same_key(a->sites, b->sites);
}

Batches batches_new(const Cells *cells, OperatorCache *cache, BatchMode mode) {
    Batches all = {NEW(Batch, cells->count), 0};
    EACH_LOCAL_CELL(cells, local) {
        int b = all.count - 1;
        while (b >= 0 && !can_share_batch(all.batches[b].locals[0]->cell, local->cell))
            b--;
        if (b < 0 || all.batches[b].count == MOST_IN_BATCH) {
            Batch *model = b < 0 ? &all.batches[all.count] : all.batches[b].model;
            b = all.count++;
            all.batches[b] = (Batch){
                operator_cache_get(cache, local->cell->sites,
                                   mode == BATCHES_DENSE ? OPERATOR_DENSE : OPERATOR_COMPRESSED),
                .model = model};
        }
        all.batches[b].locals[all.batches[b].count++] = local;
    }
    for (int b = 0; b < all.count; b++)
        prepare(&all.batches[b], mode);
    return all;
}

void batches_free(Batches *batches) {
    for (Batch *batch = batches->batches; batch < batches->batches + batches->count; batch++) {
        for (int m = 0; m < batch->count; m++)
            free(batch->pull[m]);
        FREE_ALL(batch->model == batch ? batch->rest[0] : NULL, batch->velocity_jets);
        if (!uses_model_arrays(batch))
            FREE_ALL(batch->shape_jets, batch->moment_jets, batch->shape, batch->moment);
    }
    free(batches->batches);
}

void batch_recall_shape(Batch *batch) {
    if (batch->model->holder && batch->model->holder != batch)
        batch_take_shape(batch, false);
}

void batch_take_shape(Batch *batch, bool first_order_only) {
    const int sites = batch->op->key.data, columns = 6 * batch->count;
    for (ptrdiff_t m = 0; m < batch->count; m++) {
        const Vec *position = batch->locals[m]->position;
        batch->origin[m] = vec_mean(position, sites);
        for (int i = 0; i < sites; i++)
            put_vector(batch->shape + 6 * m, columns, i, sites,
                       vec_sub(position[i], batch->origin[m]));
    }
    apply_operator(batch->op, batch->shape, columns,
                   first_order_only ? APPLY_FIRST_ORDER : APPLY_ALL, batch->shape_jets);
    if (batch->model->holder)
        batch->model->holder = batch;
}
