/* A batch's forces. */
#include "base/memory.h"
#include "rbf/apply.h"
#include "reference/batch_columns.h"

static void find_moment_jets(const Batch *batch) {
    const Layout *layout = &batch->op->layout;
    for (int block = layout->first_data_block; block < layout->blocks; block++)
        for (int k = 0; k < 2 * batch->count; k++)
            put_moment(batch->op, block, k % 2, batch_jets(batch, k / 2, k % 2, block),
                       rest_of(batch, k % 2, block), batch->moment + (k - k % 2),
                       (ptrdiff_t)2 * batch->count);
    apply_operator(batch->op, batch->moment, 2 * batch->count, APPLY_ALL, batch->moment_jets);
}

/* Returns the jets of the velocities. Batches that share their model's arrays share these too. */
static const real *find_velocity_jets(const Batch *batch) {
    const int sites = batch->op->key.data;
    Batch *owner = batch->model->holder ? batch->model : (Batch *)batch;
    if (!owner->velocity_jets)
        owner->velocity_jets = NEW(real, 6 * operator_rows(batch->op) * owner->count);
    for (ptrdiff_t m = 0; m < batch->count; m++) {
        const Vec *velocity = batch->locals[m]->velocity, mean = vec_mean(velocity, sites);
        for (int i = 0; i < sites; i++)
            put_vector(batch->shape + 6 * m, (ptrdiff_t)6 * batch->count, i, sites,
                       vec_sub(velocity[i], mean));
    }
    apply_operator(batch->op, batch->shape, 6 * batch->count, APPLY_ALL, owner->velocity_jets);
    return owner->velocity_jets;
}

void batch_loads(Batch *batch, LoadSites where, unsigned viscous, LoadSink *sink, void *context) {
    const Layout *layout = &batch->op->layout;
    const ptrdiff_t rows = operator_rows(batch->op);
    const bool sampled = where == AT_SAMPLE_SITES;
    bool has_bending = false, has_viscosity = false;
    for (int m = 0; m < batch->count; m++) {
        has_bending |= batch->locals[m]->cell->bending_modulus > 0;
        has_viscosity |= batch->locals[m]->cell->membrane_viscosity > 0 && viscous >> m & 1;
    }
    if (has_bending)
        find_moment_jets(batch);
    const real *velocity_jets = has_viscosity ? find_velocity_jets(batch) : NULL;

    BlockLoad out = {batch->op};
    for (out.block = sampled ? 0 : layout->first_data_block;
         out.block < (sampled ? layout->sample_blocks : layout->blocks); out.block++)
        for (int k = 0; k < 2 * batch->count; k++) {
            const int m = k / 2;
            const ptrdiff_t first = (ptrdiff_t)out.block * BLOCK_ROWS;
            out.local = batch->locals[m];
            out.origin = batch->origin[m];
            out.half = k % 2;
            force_block(&(ForceInput){out.local->cell,
                                      rest_of(batch, out.half, out.block),
                                      batch_jets(batch, m, out.half, out.block),
                                      {has_viscosity && viscous >> m & 1
                                           ? velocity_jets + 3 * rows * k + first
                                           : NULL,
                                       rows},
                                      has_bending ? batch->moment_jets + rows * k + first : NULL},
                        sampled, &out.load);
            for (int i = 0; sampled && batch->pull[m] && i < BLOCK; i++)
                out.load.force[0][i] +=
                    batch->pull[m][(out.half * layout->sample_blocks + out.block) * BLOCK + i];
            sink(context, &out);
        }
}
