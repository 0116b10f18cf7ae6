/* Items that each go to a rank of their own, with an answer to each if that is wanted. All ranks
 * call these together. */
#pragma once

#include "parallel/ranks.h"

typedef struct {
    void *arrived; /* in the order of the ranks that sent them */
    int64_t count, sent;
    size_t size;
    int *outgoing, *incoming;
    int64_t *place; /* of each item that was sent, among them in the order of their ranks */
} Exchange;

/* Each item starts with its rank, as an int. */
Exchange exchange_send(const void *items, int64_t count, size_t size);
/* Sends what has arrived back, as it now is, into the items that it came from. */
void exchange_answer(const Exchange *exchange, void *items);
void exchange_free(Exchange *exchange);
