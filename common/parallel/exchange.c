#include "parallel/exchange.h"

#include "base/memory.h"

static int rank_of(const void *items, int64_t index, size_t size) {
    return *(const int *)(const void *)((const char *)items + (size_t)index * size);
}

Post post_send(const void *items, int64_t count, size_t size) {
    const int ranks = ranks_count();
    Post self = {.sent = count,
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
    self.arrived = ranks_trade(sorted, self.outgoing, size, self.incoming, &self.count);
    FREE_ALL(next, sorted);
    return self;
}

void post_answer(const Post *post, void *items) {
    const int ranks = ranks_count();
    const size_t size = post->size;
    Message *sends = NEW(Message, ranks), *receives = NEW(Message, ranks);
    char *sorted = memory_new(post->sent, size), *from = post->arrived, *to = sorted;
    for (int r = 0; r < ranks; from += sends[r].bytes, to += receives[r++].bytes) {
        sends[r] = (Message){r, from, (size_t)post->incoming[r] * size};
        receives[r] = (Message){r, to, (size_t)post->outgoing[r] * size};
    }
    ranks_exchange(sends, ranks, receives, ranks);
    for (int64_t i = 0; i < post->sent; i++)
        memcpy((char *)items + (size_t)i * size, sorted + (size_t)post->place[i] * size, size);
    FREE_ALL(sends, receives, sorted);
}

void post_free(Post *post) {
    FREE_ALL(post->arrived, post->outgoing, post->incoming, post->place);
}
