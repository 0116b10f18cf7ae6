#include "parallel/shared_buffer.h"

#include <stdatomic.h>

#include "base/memory.h"

static bool can_share(const SharedBuffer *buffer) {
    return buffer->bytes > 0 && machine_shares_with(buffer->rank);
}

static void allocate(SharedBuffer *buffer, const SharedMemory *memory, int holder, size_t offset) {
    buffer->shared = memory && can_share(buffer);
    buffer->data = buffer->shared ? machine_part_of(memory, holder) + offset
                                  : NEW(char, (int64_t)buffer->bytes);
}

/* Each rank allocates its `mine` buffers, and sends each one's offset to the other end. */
SharedMemory *shared_buffers_open(SharedBuffer *mine, SharedBuffer *theirs, int count) {
    size_t *local_offset = NEW(size_t, count), *remote_offset = NEW(size_t, count), total = 0;
    Message *sends = NEW(Message, count), *receives = NEW(Message, count);
    const bool may_share = machine_sharers() > 1 && count > 1;
    for (int i = 0; i < count; i++) {
        local_offset[i] = total;
        total += can_share(&mine[i]) ? (mine[i].bytes / ALIGNMENT + 1) * ALIGNMENT : 0;
        sends[i] = (Message){mine[i].rank, &local_offset[i], sizeof *local_offset};
        receives[i] = (Message){theirs[i].rank, &remote_offset[i], sizeof *remote_offset};
    }
    ranks_exchange(sends, count, receives, count);
    SharedMemory *memory = may_share ? machine_share(total) : NULL;
    for (int i = 0; i < count; i++) {
        allocate(&mine[i], memory, ranks_this(), local_offset[i]);
        allocate(&theirs[i], memory, theirs[i].rank, remote_offset[i]);
    }
    FREE_ALL(local_offset, remote_offset, sends, receives);
    return memory;
}

void shared_buffers_close(SharedMemory *memory, SharedBuffer *mine, SharedBuffer *theirs,
                          int count) {
    for (int i = 0; i < count; i++)
        FREE_ALL(mine[i].shared ? NULL : mine[i].data, theirs[i].shared ? NULL : theirs[i].data);
    machine_unshare(memory);
}

static Message *messages_of(SharedBuffer *buffers, int count) {
    Message *messages = NEW(Message, count);
    for (int i = 0; i < count; i++)
        messages[i] = buffers[i].shared
                          ? (Message){buffers[i].rank, &buffers[i].signal, 1}
                          : (Message){buffers[i].rank, buffers[i].data, buffers[i].bytes};
    return messages;
}

void shared_buffers_trade(SharedBuffer *outgoing, SharedBuffer *incoming, int count) {
    Message *sends = messages_of(outgoing, count), *receives = messages_of(incoming, count);
    atomic_thread_fence(memory_order_release);
    ranks_exchange(sends, count, receives, count);
    atomic_thread_fence(memory_order_acquire);
    FREE_ALL(sends, receives);
}
