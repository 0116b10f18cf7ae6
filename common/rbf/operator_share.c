#include "rbf/operator_share.h"

#include "base/memory.h"

typedef struct {
    char *start; /* null while it only measures */
    size_t used;
} Room;

static void *move_array(Room *room, void *array, int64_t count, size_t size) {
    if (!array)
        return NULL;
    const size_t bytes = (size_t)count * size, offset = room->used;
    room->used += (bytes / ALIGNMENT + 1) * ALIGNMENT;
    if (room->start && machine_leads()) {
        memcpy(room->start + offset, array, bytes);
        free(array);
    }
    return room->start ? room->start + offset : array;
}

#define MOVE(array, count) ((array) = move_array(room, array, count, sizeof *(array)))

static void move_arrays(Room *room, Operator *op) {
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
    Operator leaders = *op;
    Room room = {0};
    machine_broadcast(&leaders, sizeof leaders);
    move_arrays(&room, &leaders);
    SharedMemory *memory = machine_share(machine_leads() ? room.used : 0);
    if (!memory)
        return NULL;
    *op = leaders;
    move_arrays(&(Room){machine_leader_part(memory)}, op);
    machine_synchronise();
    return memory;
}
