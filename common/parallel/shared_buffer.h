/* Buffers that two ranks pass back and forth. On one machine both ends are the same memory, so
 * nothing is copied, and only the rank that last received a buffer may access it. */
#pragma once

#include "parallel/machine.h"
#include "parallel/ranks.h"

typedef struct {
    int rank; /* at the other end */
    size_t bytes;
    void *data;
    bool shared;
    char signal;
} SharedBuffer;

/* Allocates the buffers, whose `rank` and `bytes` must be set. Each of `mine` is paired with one of
 * `theirs` on its rank. Both are collective; close takes the memory that open returned. */
SharedMemory *shared_buffers_open(SharedBuffer *mine, SharedBuffer *theirs, int count);
void shared_buffers_close(SharedMemory *memory, SharedBuffer *mine, SharedBuffer *theirs,
                          int count);

/* Sends the `outgoing` buffers, and waits for the `incoming` ones. */
void shared_buffers_trade(SharedBuffer *outgoing, SharedBuffer *incoming, int count);
