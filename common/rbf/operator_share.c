#include "rbf/operator_share.h"

#include "base/memory.h"

typedef struct {
    char *start; /* null in the pass that only measures the size */
    size_t used;
} Arena;

static void *move_array(Arena *arena, void *array, int64_t count, size_t size) {
    if (!array)
        return NULL;
    const size_t bytes = (size_t)count * size, offset = arena->used;
    arena->used += (bytes / ALIGNMENT + 1) * ALIGNMENT;
    if (arena->start && machine_leads()) {
        memcpy(arena->start + offset, array, bytes);
        free(array);
    }
    return arena->start ? arena->start + offset : array;
}

#define MOVE(array, count) ((array) = move_array(arena, array, count, sizeof *(array)))

static void move_arrays(Arena *arena, Operator *op) {
    const int64_t patches = op->layout.patches, blocks = op->layout.blocks,
                  rows = operator_rows(op);
    Compressed *compressed = &op->compressed;
    MOVE(op->layout.site, blocks * BLOCK);
    MOVE(op->quadrature, op->key.sample);
    MOVE(compressed->stencil, patches * compressed->width);
    MOVE(compressed->reduce, patches * compressed->rank * compressed->width);
    MOVE(compressed->expand, rows * compressed->rank);
    MOVE(op->local.stencil, blocks * op->local.width);
    MOVE(op->local.weights, rows * op->local.width);
    MOVE(op->stencils.site, (int64_t)op->stencils.count * STENCIL_WIDTH);
    MOVE(op->stencils.weight, (int64_t)op->stencils.count * STENCIL_WIDTH * STENCIL_TERMS);
    MOVE(op->dense, rows * op->key.data);
}

SharedMemory *operator_share(Operator *op) {
    Operator from_leader = *op;
    Arena arena = {0};
    machine_broadcast(&from_leader, sizeof from_leader);
    move_arrays(&arena, &from_leader);
    SharedMemory *memory = machine_share(machine_leads() ? arena.used : 0);
    if (!memory)
        return NULL;
    *op = from_leader;
    move_arrays(&(Arena){machine_leader_part(memory)}, op);
    machine_synchronise();
    return memory;
}
