/* Buffers that two ranks hand back and forth. On one machine both ends are the same memory, so
 * nothing is copied, and only the rank that was last handed a mailbox may touch it. */
#pragma once

#include "base/team.h"

typedef struct {
    int rank; /* at the other end */
    size_t bytes;
    void *data;
    bool shared;
    char signal;
} Mailbox;

/* Given their ranks and sizes, makes room for them. Each of `mine` is the other end of one of that
 * rank's `theirs`, so those ranks call this together. */
void mailboxes_open(Mailbox *mine, Mailbox *theirs, int count);
void mailboxes_close(Mailbox *boxes, int count);

/* Hands over the first, and waits to be handed the second. */
void mailboxes_trade(Mailbox *given, Mailbox *taken, int count);
