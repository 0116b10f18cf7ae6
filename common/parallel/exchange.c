#include "parallel/exchange.h"

#include "base/memory.h"

static int rank_of(const void *items, int64_t index, size_t size) {
    return *(const int *)(const void *)((const char *)items + (size_t)index * size);
}

Exchange exchange_send(const void *items, int64_t count, size_t size) {
    const int ranks = ranks_count();
    Exchange self = {.sent = count,
                     .size = size,
                     .outgoing = NEW(int, ranks),
                     .incoming = NEW(int, ranks),
                     .place = NEW(int64_t, count)};
    int64_t *next = NEW(int64_t, ranks);
    for (int64_t i = 0; i < count; i++)
        self.outgoing[rank_of(items, i, size)]++;
    for (int r = 1; r < ranks; r++)
        next[r] = next[r - 1] + self.outgoing[r - 1];
    char *sorted = memory_new(count, size);
    for (int64_t i = 0; i < count; i++) {
        self.place[i] = next[rank_of(items, i, size)]++;
        memcpy(sorted + (size_t)self.place[i] * size, (const char *)items + (size_t)i * size, size);
    }
    self.arrived = ranks_all_to_all(sorted, self.outgoing, size, self.incoming, &self.count);
    FREE_ALL(next, sorted);
    return self;
}

void exchange_answer(const Exchange *exchange, void *items) {
    const int ranks = ranks_count();
    const size_t size = exchange->size;
    Message *sends = NEW(Message, ranks), *receives = NEW(Message, ranks);
    char *sorted = memory_new(exchange->sent, size), *from = exchange->arrived, *to = sorted;
    for (int r = 0; r < ranks; from += sends[r].bytes, to += receives[r++].bytes) {
        sends[r] = (Message){r, from, (size_t)exchange->incoming[r] * size};
        receives[r] = (Message){r, to, (size_t)exchange->outgoing[r] * size};
    }
    ranks_exchange(sends, ranks, receives, ranks);
    for (int64_t i = 0; i < exchange->sent; i++)
        memcpy((char *)items + (size_t)i * size, sorted + (size_t)exchange->place[i] * size, size);
    FREE_ALL(sends, receives, sorted);
}

void exchange_free(Exchange *exchange) {
    FREE_ALL(exchange->arrived, exchange->outgoing, exchange->incoming, exchange->place);
}
