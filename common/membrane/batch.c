#include "membrane/batch.h"

#include "base/memory.h"
#include "kinds/shape.h"
#include "membrane/tweezers.h"
#include "rbf/apply.h"
#include "rbf/sites.h"

static const unsigned ALL_MEMBERS = (1U << MOST_IN_BATCH) - 1;

/* Puts a vector into a member's six columns: at its site, and again where the reversed field has
 * it. `row` is the member's first column at site 0. */
KERNEL void put_vector(real *row, ptrdiff_t columns, int site, int count, Vec value) {
    real *forward = row + site * columns, *reversed = row + (count - 1 - site) * columns + 3;
    for (int a = 0; a < 3; a++)
        forward[a] = reversed[a] = (real)value.at[a];
}

/* The same for the bending moment, from the jets of one block of data sites. */
static void put_moment(const Operator *op, int block, int half, Jets shape, const Rest *rest,
                       Crease crease, real *row, ptrdiff_t columns) {
    const int *site = op->layout.site + (ptrdiff_t)block * BLOCK, count = op->key.data;
    for (int lane = 0; lane < BLOCK; lane += LANES) {
        const Lanes moment =
            bending_response(geometry_at(shape, lane).mean - rest[lane / LANES].mean, crease)
                .moment;
        for (int i = 0; i < LANES; i++)
            if (site[lane + i] != NO_SITE) {
                row[sites_in_half(site[lane + i], half, count) * columns] = moment[i];
                row[sites_in_half(site[lane + i], !half, count) * columns + 1] = moment[i];
            }
    }
}

static const Rest *rest_of(const Batch *batch, int half, int block) {
    return batch->rest[half] + (ptrdiff_t)block * RESTS_PER_BLOCK;
}

static int rest_count(const Batch *batch) {
    return batch->rest[1] == batch->rest[0] ? 1 : 2;
}

/* The slopes of H' come from its interpolant, as those of H do. */
static void prefer_curvature(Batch *batch) {
    const Operator *op = batch->op;
    for (int block = op->layout.first_data_block; block < op->layout.blocks; block++)
        for (int half = 0; half < 2; half++)
            put_moment(op, block, half, batch_jets(batch, 0, half % rest_count(batch), block),
                       rest_of(batch, half, block), (Crease){0}, batch->moment, 2);
    apply_operator(op, batch->moment, 2, APPLY_ALL, batch->moment_jets);
    for (int half = 0; half < rest_count(batch); half++)
        for (int slot = 0; slot < op->layout.blocks * BLOCK; slot += LANES) {
            Rest *rest = &batch->rest[half][slot / LANES];
            const real *jet = batch->moment_jets + half * operator_rows(op) +
                              (ptrdiff_t)slot / BLOCK * BLOCK_ROWS + slot % BLOCK;
            rest->mean = geometry_at(batch_jets(batch, 0, half, slot / BLOCK), slot % BLOCK).mean;
            for (ptrdiff_t a = 0; a < 2; a++)
                rest->mean_slope[a] = lanes_load(jet + (JET_1 + a) * BLOCK);
        }
}

/* The stress-free shape goes through the same operators as the cells, so it feels no force. */
static void describe_rest(Batch *batch) {
    const Operator *op = batch->op;
    const Cell *cell = batch->members->cell;
    const int64_t size = (int64_t)op->layout.blocks * RESTS_PER_BLOCK;
    batch->rest[0] = NEW(Rest, cell->stress_free ? 2 * size : size);
    batch->rest[1] = batch->rest[0] + (cell->stress_free ? size : 0);
    Vec *points = shape_points(cell);
    for (int i = 0; i < op->key.data; i++)
        put_vector(batch->shape, 6, i, op->key.data, points[i]);
    free(points);
    apply_operator(op, batch->shape, 6, APPLY_ALL, batch->shape_jets);
    for (int half = 0; half < rest_count(batch); half++)
        for (int slot = 0; slot < op->layout.blocks * BLOCK; slot += LANES) {
            const Geometry g = geometry_at(batch_jets(batch, 0, half, slot / BLOCK), slot % BLOCK);
            Rest *rest = &batch->rest[half][slot / LANES];
            for (int i = 0; i < LANES; i++)
                rest->weight[i] = (real)operator_slot_weight(op, slot + i);
            geometry_to_rest(&g, rest);
        }
    if (kind_of(cell)->preference == BENDS_FROM_STRESS_FREE)
        prefer_curvature(batch);
}

static bool borrows_arrays(const Batch *batch) {
    return batch->model != batch && batch->model->holder;
}

static void allocate(Batch *batch) {
    const Operator *op = batch->op;
    const int64_t rows = operator_rows(op) * batch->count,
                  sites = (int64_t)op->key.data * batch->count;
    batch->shape_jets = NEW(real, 6 * rows);
    batch->moment_jets = NEW(real, 2 * rows);
    batch->velocity_jets = op->dense && batch->is_viscous ? NEW(real, 6 * rows) : NULL;
    batch->shape = NEW(real, 6 * sites);
    batch->velocity = NEW(real, 6 * sites);
    batch->moment = NEW(real, 2 * sites);
    batch->refresh_moment = NEW(real, 2 * sites);
}

static void prepare(Batch *batch, BatchMode mode) {
    if (borrows_arrays(batch)) {
        const Batch own = *batch;
        *batch = *own.model;
        batch->members = own.members;
        batch->count = own.count;
        batch->bends = batch->is_viscous = false;
    }
    for (int m = 0; m < batch->count; m++) {
        batch->bends |= batch->members[m].cell->bending_modulus > 0;
        batch->is_viscous |= batch->members[m].cell->membrane_viscosity > 0;
    }
    if (!borrows_arrays(batch))
        allocate(batch);
    for (int half = 0; half < 2; half++)
        batch->rest[half] = batch->model->rest[half];
    if (batch->model == batch) {
        batch->holder = mode == BATCHES_IN_TURN ? batch : NULL;
        describe_rest(batch);
    }
    for (Member *member = batch->members; member < batch->members + batch->count; member++)
        member->pull = member->cell->pull > 0 ? tweezers_forces(member->cell, batch->op,
                                                                (const Rest *const *)batch->rest)
                                              : NULL;
}

static bool is_like(const Cell *a, const Cell *b) {
    return a->kind == b->kind && a->radius == b->radius && a->stress_free == b->stress_free &&
           cell_is_rigid(a) == cell_is_rigid(b) && operator_same_key(a->sites, b->sites);
}

Batches batches_new(const Member *members, int count, OperatorCache *cache, BatchMode mode) {
    Batches all = {NEW(Batch, count), 0};
    for (int m = 0; m < count; m++) {
        int b = all.count - 1;
        while (b >= 0 && !is_like(all.batches[b].members->cell, members[m].cell))
            b--;
        if (b < 0 || all.batches[b].count == MOST_IN_BATCH) {
            Batch *model = b < 0 ? &all.batches[all.count] : all.batches[b].model;
            b = all.count++;
            all.batches[b] =
                (Batch){operator_cache_get(cache, members[m].cell->sites, mode == BATCHES_DENSE),
                        NEW(Member, MOST_IN_BATCH), .model = model};
        }
        all.batches[b].members[all.batches[b].count++] = members[m];
    }
    for (int b = 0; b < all.count; b++)
        prepare(&all.batches[b], mode);
    return all;
}

void batches_free(Batches *batches) {
    for (Batch *batch = batches->batches; batch < batches->batches + batches->count; batch++) {
        for (int m = 0; m < batch->count; m++)
            FREE_ALL(batch->members[m].pull, batch->members[m].viscous);
        FREE_ALL(batch->members, batch->lagging_jets,
                 batch->model == batch ? batch->rest[0] : NULL);
        if (!borrows_arrays(batch))
            FREE_ALL(batch->shape_jets, batch->moment_jets, batch->velocity_jets, batch->shape,
                     batch->velocity, batch->moment, batch->refresh_moment);
    }
    free(batches->batches);
}

void batch_recall_shape(Batch *batch) {
    if (batch->model->holder && batch->model->holder != batch)
        batch_take_shape(batch, false);
}

void batch_take_shape(Batch *batch, bool slopes_only) {
    const int sites = batch->op->key.data, columns = 6 * batch->count;
    for (ptrdiff_t m = 0; m < batch->count; m++) {
        Member *member = &batch->members[m];
        member->origin = vec_mean(member->at_refresh, sites);
        for (int i = 0; i < sites; i++)
            put_vector(batch->shape + 6 * m, columns, i, sites,
                       vec_sub(member->at_refresh[i], member->origin));
    }
    apply_operator(batch->op, batch->shape, columns, slopes_only ? APPLY_SLOPES : APPLY_ALL,
                   batch->shape_jets);
    if (batch->model->holder)
        batch->model->holder = batch;
}

/* The jets of one member's positions in one block: [half][component][BLOCK_ROWS], or a view of
 * those at the refresh if it has not moved. */
typedef struct {
    real values[6 * BLOCK_ROWS];
    const real *first;
    ptrdiff_t stride;
} BlockJets;

typedef struct {
    const real *at_refresh; /* jets[column][row], or null */
    const real *change;     /* values[site][column], or null */
    int width;              /* columns for each member */
} Field;

static const Field NO_FIELD = {0};

static void evaluate(const Batch *batch, Field field, int member, int block, BlockJets *jets) {
    const ptrdiff_t rows = operator_rows(batch->op), column = (ptrdiff_t)member * field.width;
    const real *earlier = field.at_refresh ? field.at_refresh + column * rows : NULL;
    if (field.change)
        apply_local(batch->op, block, field.change + column, field.width * batch->count,
                    field.width, earlier, jets->values);
    jets->first = field.change ? jets->values
                  : earlier    ? earlier + (ptrdiff_t)block * BLOCK_ROWS
                               : NULL;
    jets->stride = field.change ? BLOCK_ROWS : rows;
}

static Jets half_of(const BlockJets *jets, int half, int components) {
    return (Jets){jets->first ? jets->first + (ptrdiff_t)half * components * jets->stride : NULL,
                  jets->stride};
}

static void find_moment(const Batch *batch, unsigned set, Field shape, real *moment) {
    const Layout *layout = &batch->op->layout;
    _Alignas(64) BlockJets jets;
    for (int block = layout->first_data_block; block < layout->blocks; block++)
        for (int m = 0; m < batch->count; m++) {
            if (!(set >> m & 1))
                continue;
            evaluate(batch, shape, m, block, &jets);
            for (int half = 0; half < 2; half++)
                put_moment(batch->op, block, half, half_of(&jets, half, 3),
                           rest_of(batch, half, block), batch->members[m].crease,
                           moment + (ptrdiff_t)2 * m, (ptrdiff_t)2 * batch->count);
        }
}

void batch_take_moments(Batch *batch) {
    if (!batch->bends)
        return;
    find_moment(batch, ALL_MEMBERS, (Field){batch->shape_jets, NULL, 6}, batch->refresh_moment);
    apply_operator(batch->op, batch->refresh_moment, 2 * batch->count, APPLY_ALL,
                   batch->moment_jets);
}

/* The values and slopes of one member's lagging tension, in one half of a block. */
static const real *lagging_of(const Batch *batch, ptrdiff_t block, ptrdiff_t member,
                              ptrdiff_t half) {
    return batch->lagging_jets + (2 * member + half) * operator_rows(batch->op) +
           block * BLOCK_ROWS;
}

/* The local operator will not serve: with its slopes a stiff cell swims, by 2% of the flow. */
void batch_take_lagging(Batch *batch, const double *y, const Vec *positions) {
    const int sites = batch->op->key.data, columns = 2 * batch->count;
    bool any = false;
    for (ptrdiff_t m = 0; m < batch->count; m++) {
        const Member *member = &batch->members[m];
        any |= member->withheld > 0;
        for (ptrdiff_t i = 0; i < sites; i++)
            batch->moment[i * columns + 2 * m] =
                batch->moment[(sites - 1 - i) * columns + 2 * m + 1] =
                    member->withheld > 0 ? (real)y[member->position - positions + i] : 0;
    }
    if (!any)
        return;
    if (!batch->lagging_jets)
        batch->lagging_jets = NEW(real, operator_rows(batch->op) * columns);
    apply_operator(batch->op, batch->moment, columns, APPLY_SLOPES, batch->lagging_jets);
}

/* How the positions have changed since the refresh. The translation goes into the origins. */
static Field shape_field(Batch *batch, double lag, Vec *origins) {
    const int sites = batch->op->key.data;
    bool moved = lag != 0;
    for (int m = 0; m < batch->count; m++) {
        const Member *member = &batch->members[m];
        moved =
            moved || memcmp(member->position, member->at_refresh, (size_t)sites * sizeof(Vec)) != 0;
        origins[m] = member->origin;
    }
    for (ptrdiff_t m = 0; moved && m < batch->count; m++) {
        const Member *member = &batch->members[m];
        const Vec shift = vec_sub(member->position[0], member->at_refresh[0]);
        origins[m] = vec_add(origins[m], shift);
        const Vec common = vec_step(shift, -lag, vec_mean(member->velocity, sites));
        for (int i = 0; i < sites; i++) {
            const Vec earlier = vec_step(member->position[i], -lag, member->velocity[i]);
            put_vector(batch->shape + 6 * m, (ptrdiff_t)6 * batch->count, i, sites,
                       vec_sub(vec_sub(earlier, member->at_refresh[i]), common));
        }
    }
    return (Field){batch->shape_jets, moved ? batch->shape : NULL, 6};
}

static Field moment_field(Batch *batch, unsigned set, Field shape) {
    if (!batch->bends || !shape.change)
        return (Field){batch->bends ? batch->moment_jets : NULL, NULL, 2};
    find_moment(batch, set, shape, batch->moment);
    for (ptrdiff_t i = 0; i < (ptrdiff_t)2 * batch->count * batch->op->key.data; i++)
        batch->moment[i] -= batch->refresh_moment[i];
    return (Field){batch->moment_jets, batch->moment, 2};
}

static void put_velocity(Batch *batch, ptrdiff_t member, const Vec *velocity) {
    const int sites = batch->op->key.data;
    const Vec mean = vec_mean(velocity, sites);
    for (int i = 0; i < sites; i++)
        put_vector(batch->velocity + 6 * member, (ptrdiff_t)6 * batch->count, i, sites,
                   vec_sub(velocity[i], mean));
}

void batch_take_viscous(Batch *batch, const Vec *velocities, const Vec *positions) {
    const int blocks = batch->op->layout.sample_blocks;
    for (int m = 0; m < batch->count; m++) {
        Member *member = &batch->members[m];
        if (member->holds_viscous && !member->viscous)
            member->viscous = memory_new((int64_t)2 * blocks, sizeof *member->viscous);
        if (member->holds_viscous)
            put_velocity(batch, m, velocities + (member->position - positions));
    }
    _Alignas(64) BlockJets jets;
    for (int block = 0; block < blocks; block++)
        for (int m = 0; m < batch->count; m++) {
            const Member *member = &batch->members[m];
            if (!member->holds_viscous)
                continue;
            evaluate(batch, (Field){NULL, batch->velocity, 6}, m, block, &jets);
            for (int half = 0; half < 2; half++)
                force_viscous_block(&(ForceInput){member->cell, .rest = rest_of(batch, half, block),
                                                  batch_jets(batch, m, half, block),
                                                  half_of(&jets, half, 3)},
                                    member->viscous[2 * block + half]);
        }
}

static bool needs_velocity(const Member *member) {
    return !member->holds_viscous && !member->has_dashpots;
}

/* A velocity is as smooth as the fluid, so the local operator serves for all of it. */
static Field velocity_field(Batch *batch) {
    if (!batch->is_viscous)
        return NO_FIELD;
    const int columns = 6 * batch->count;
    for (ptrdiff_t m = 0; m < batch->count; m++)
        if (needs_velocity(&batch->members[m]))
            put_velocity(batch, m, batch->members[m].velocity);
    if (!batch->velocity_jets)
        return (Field){NULL, batch->velocity, 6};
    apply_operator(batch->op, batch->velocity, columns, APPLY_ALL, batch->velocity_jets);
    return (Field){batch->velocity_jets, NULL, 6};
}

static void add_held(const Layout *layout, const Member *member, BlockLoad *out) {
    for (int i = 0; member->pull && i < BLOCK; i++)
        out->load.force[0][i] +=
            member->pull[(out->half * layout->sample_blocks + out->block) * BLOCK + i];
    for (int a = 0; member->holds_viscous && a < 3; a++)
        for (int i = 0; i < BLOCK; i++)
            out->load.force[a][i] += member->viscous[2 * out->block + out->half][a][i];
}

void batch_loads(Batch *batch, LoadSites where, double lag, LoadSink *sink, void *context) {
    batch_some_loads(batch, ALL_MEMBERS, where, lag, sink, context);
}

void batch_some_loads(Batch *batch, unsigned set, LoadSites where, double lag, LoadSink *sink,
                      void *context) {
    const Layout *layout = &batch->op->layout;
    const bool sampled = where == AT_SAMPLE_SITES;
    Vec origins[MOST_IN_BATCH];
    const Field shape = shape_field(batch, lag, origins);
    const Field moment = moment_field(batch, set, shape), velocity = velocity_field(batch);
    _Alignas(64) BlockJets shape_jets, moment_jets, velocity_jets;
    BlockLoad out;
    for (out.block = sampled ? 0 : layout->first_data_block;
         out.block < (sampled ? layout->sample_blocks : layout->blocks); out.block++)
        for (out.member = 0; out.member < batch->count; out.member++) {
            if (!(set >> out.member & 1))
                continue;
            evaluate(batch, shape, out.member, out.block, &shape_jets);
            evaluate(batch, moment, out.member, out.block, &moment_jets);
            const Member *member = &batch->members[out.member];
            evaluate(batch, needs_velocity(member) ? velocity : NO_FIELD, out.member, out.block,
                     &velocity_jets);
            const real withheld = sampled ? member->withheld : 0;
            out.cell = member->cell;
            out.origin = origins[out.member];
            for (out.half = 0; out.half < 2; out.half++) {
                const ForceInput input = {
                    member->cell,
                    member->crease,
                    rest_of(batch, out.half, out.block),
                    half_of(&shape_jets, out.half, 3),
                    half_of(&velocity_jets, out.half, 3),
                    half_of(&moment_jets, out.half, 1).x,
                    withheld,
                    withheld > 0 ? lagging_of(batch, out.block, out.member, out.half) : NULL};
                force_block(&input, sampled, &out.load);
                if (sampled)
                    add_held(layout, member, &out);
                sink(context, &out);
            }
        }
}
