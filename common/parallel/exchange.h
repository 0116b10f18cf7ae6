/* Sends each item to the rank that it names, and optionally returns it with an answer.
 * exchange_send and exchange_answer are collective over all ranks. */
#pragma once

#include "parallel/ranks.h"

typedef struct {
    void *arrived; /* the `count` items received, ordered by sending rank */
    int64_t count, sent;
    size_t size;
    int *outgoing, *incoming;
    int64_t *place; /* each sent item's index once they are sorted by destination rank */
} Exchange;

/* Each item starts with its destination rank, as an int. */
Exchange exchange_send(const void *items, int64_t count, size_t size);
/* Sends `arrived` back, with any changes. Each item overwrites its original in `items`. */
void exchange_answer(const Exchange *exchange, void *items);
void exchange_free(Exchange *exchange);
