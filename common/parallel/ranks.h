/* The MPI ranks of a run. A lone process makes no MPI call, which saves it the start-up. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void ranks_start(void);
void ranks_stop(void);
_Noreturn void ranks_abort(int status);

int ranks_own(void);
int ranks_count(void);

static inline bool ranks_is_root(void) {
    return ranks_own() == 0;
}

/* Where this rank's even share of some items starts, or with `after` 1, the next rank's. */
static inline int ranks_share_start(int items, int after) {
    return (int)((int64_t)items * (ranks_own() + after) / ranks_count());
}

typedef struct {
    int rank;
    void *data;
    size_t bytes;
} Message;

/* Posts them all, then waits for all. Messages between two ranks pair off in order, a rank may
 * send to itself, and empty messages are skipped. */
void ranks_exchange(const Message *sends, int send_count, const Message *receives,
                    int receive_count);

/* Waits for all ranks. */
void ranks_barrier(void);

/* Collectives, in place. */
void ranks_sum(double *values, int count);
void ranks_max(double *values, int count);
uint64_t ranks_sum_word(uint64_t word);
void ranks_broadcast_from(int rank, void *data, size_t bytes);

static inline void ranks_broadcast(void *data, size_t bytes) {
    ranks_broadcast_from(0, data, bytes);
}

/* Gives every rank the text that has the least order, or null if none has one. Free it. */
char *ranks_first_text(const char *text, int64_t order);

static inline char *ranks_broadcast_text(const char *text) {
    return ranks_first_text(ranks_is_root() ? text : NULL, 0);
}

/* Tells each rank what this one has for it, and learns the same from each. */
void ranks_trade_counts(const int *outgoing, int *incoming);

/* Sends each rank its run of items, and returns those that arrive, in the order of their ranks. It
 * also tells how many came from each, and in all. Free them. */
void *ranks_trade(const void *items, const int *outgoing, size_t size, int *incoming,
                  int64_t *total);

/* What this rank has sent to others so far. */
typedef struct {
    double messages, bytes, collectives, seconds;
} Traffic;

Traffic ranks_traffic(void);
