/* The MPI ranks of a run. A lone process makes no MPI call, which saves it the start-up. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void team_start(void);
void team_stop(void);
_Noreturn void team_abort(int status);

int team_rank(void);
int team_size(void);

static inline bool team_is_root(void) {
    return team_rank() == 0;
}

typedef struct {
    int rank;
    void *data;
    size_t bytes;
} Message;

/* Posts them all, then waits for all. Messages between two ranks pair off in order, a rank may
 * send to itself, and empty messages are skipped. */
void team_exchange(const Message *sends, int send_count, const Message *receives,
                   int receive_count);

void team_send(int rank, const void *data, size_t bytes);
void team_receive(int rank, void *data, size_t bytes);

/* Collectives, in place. */
void team_sum(double *values, int count);
void team_max(double *values, int count);
void team_broadcast_from(int rank, void *data, size_t bytes);

static inline void team_broadcast(void *data, size_t bytes) {
    team_broadcast_from(0, data, bytes);
}

/* Gives every rank the root's string, or null. The copy is the caller's to free. */
char *team_broadcast_text(const char *text);

/* Tells each rank what this one has for it, and learns the same from each. */
void team_trade_counts(const int *outgoing, int *incoming);

/* What this rank has sent to others so far. */
typedef struct {
    double messages, bytes, collectives, seconds;
} Traffic;

Traffic team_traffic(void);
