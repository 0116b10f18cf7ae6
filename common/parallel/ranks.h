/* The MPI ranks of a run. A single process makes no MPI call, and so avoids MPI's start-up time. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void ranks_start(void);
void ranks_stop(void);
_Noreturn void ranks_abort(int status);

int ranks_this(void);
int ranks_count(void);

static inline bool ranks_is_root(void) {
    return ranks_this() == 0;
}

/* Divides `items` evenly among the ranks. Returns the start of this rank's range if `after` is 0,
 * and its end if `after` is 1. */
static inline int ranks_share_start(int items, int after) {
    return (int)((int64_t)items * (ranks_this() + after) / ranks_count());
}

typedef struct {
    int rank;
    void *data;
    size_t bytes;
} Message;

/* Posts all sends and receives, then waits for them. Messages between two ranks are matched in
 * order, a rank may send to itself, and empty messages are skipped. */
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

/* Collective. Returns a copy of the non-null `text` with the least `order` on any rank, or null if
 * there is none. The caller frees the result. */
char *ranks_first_text(const char *text, int64_t order);

static inline char *ranks_broadcast_text(const char *text) {
    return ranks_first_text(ranks_is_root() ? text : NULL, 0);
}

/* All-to-all: sends outgoing[r] to rank r, and receives incoming[r] from it. */
void ranks_all_to_all_counts(const int *outgoing, int *incoming);

/* All-to-all: sends the next outgoing[r] items to each rank r in turn, and sets incoming[r] and
 * *total to the counts received. Returns the items received, by rank. The caller frees them. */
void *ranks_all_to_all(const void *items, const int *outgoing, size_t size, int *incoming,
                       int64_t *total);

/* This rank's communication so far. `seconds` is the time spent waiting for MPI. */
typedef struct {
    double messages, bytes, collectives, seconds;
} Traffic;

Traffic ranks_traffic(void);
