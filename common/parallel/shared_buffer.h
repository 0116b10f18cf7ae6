/* Buffers that two ranks hand back and forth. On one machine both ends are the same memory, so
 * nothing is copied, and only the rank that was last handed a buffer may touch it. */
#pragma once

#include "parallel/ranks.h"

typedef struct {
    int rank; /* at the other end */
    size_t bytes;
    void *data;
    bool shared;
    char signal;
} SharedBuffer;

/* Given their ranks and sizes, makes room for them. Each of `mine` is the other end of one of that
 * rank's `theirs`, so those ranks call this together. */
void shared_buffers_open(SharedBuffer *mine, SharedBuffer *theirs, int count);
void shared_buffers_close(SharedBuffer *buffers, int count);

/* Hands over the first, and waits to be handed the second. */
void shared_buffers_trade(SharedBuffer *given, SharedBuffer *taken, int count);
