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

typedef struct {
    int rank;
    void *data;
    size_t bytes;
} Message;

/* Posts them all, then waits for all. Messages between two ranks pair off in order, a rank may
 * send to itself, and empty messages are skipped. */
void ranks_exchange(const Message *sends, int send_count, const Message *receives,
                    int receive_count);

void ranks_send(int rank, const void *data, size_t bytes);
void ranks_receive(int rank, void *data, size_t bytes);

/* Collectives, in place. */
void ranks_sum(double *values, int count);
void ranks_max(double *values, int count);
void ranks_broadcast_from(int rank, void *data, size_t bytes);

static inline void ranks_broadcast(void *data, size_t bytes) {
    ranks_broadcast_from(0, data, bytes);
}

/* Gives every rank the root's string, or null. The copy is the caller's to free. */
char *ranks_broadcast_text(const char *text);

/* Tells each rank what this one has for it, and learns the same from each. */
void ranks_trade_counts(const int *outgoing, int *incoming);

/* What this rank has sent to others so far. */
typedef struct {
    double messages, bytes, collectives, seconds;
} Traffic;

Traffic ranks_traffic(void);
