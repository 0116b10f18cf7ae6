#include "parallel/ranks.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "parallel/launcher.h"
#include "parallel/mpi_wait.h"

static bool started;
static int rank_here, rank_count = 1;
static Traffic traffic;

/* A launcher lets each task initialise MPI only once, so a single task leaves that to any program
 * that needs it. */
void ranks_start(void) {
    const Launcher launcher = launcher_find();
    if (started || !launcher.offers_mpi || launcher.tasks == 1)
        return;
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_here);
    MPI_Comm_size(MPI_COMM_WORLD, &rank_count);
    started = true;
}

void ranks_stop(void) {
    if (started)
        MPI_Finalize();
    started = false;
}

void ranks_abort(int status) {
    if (started)
        MPI_Abort(MPI_COMM_WORLD, status);
    _exit(status);
}

int ranks_this(void) {
    return rank_here;
}

int ranks_count(void) {
    return rank_count;
}

static int byte_count(size_t bytes) {
    REQUIRE(bytes <= INT_MAX, "a message of %.3g GB is above MPI's limit; use more ranks",
            (double)bytes / 1e9);
    return (int)bytes;
}

void mpi_wait(MPI_Request *request) {
    enum { TRIES_BEFORE_YIELDING = 200 };
    const double start = clock_seconds();
    for (int done = 0, tries = 0; !done;) {
        MPI_Request_get_status(*request, &done, MPI_STATUS_IGNORE);
        if (!done && tries == TRIES_BEFORE_YIELDING)
            sched_yield();
        else
            tries++;
    }
    MPI_Wait(request, MPI_STATUS_IGNORE);
    traffic.seconds += clock_seconds() - start;
}

void mpi_barrier(MPI_Comm ranks) {
    MPI_Request request;
    MPI_Ibarrier(ranks, &request);
    mpi_wait(&request);
}

void ranks_barrier(void) {
    if (rank_count > 1)
        mpi_barrier(MPI_COMM_WORLD);
}

static void deliver_to_self(const Message *sends, int send_count, const Message *receives,
                            int receive_count) {
    for (int s = 0, r = 0; s < send_count; s++) {
        if (sends[s].rank != rank_here || sends[s].bytes == 0)
            continue;
        while (r < receive_count && (receives[r].rank != rank_here || receives[r].bytes == 0))
            r++;
        if (r < receive_count)
            memcpy(receives[r++].data, sends[s].data, sends[s].bytes);
    }
}

void ranks_exchange(const Message *sends, int send_count, const Message *receives,
                    int receive_count) {
    static MPI_Request *requests;
    static int64_t capacity;
    requests = memory_reserve(requests, &capacity, send_count + receive_count, sizeof(MPI_Request));
    int posted = 0;
    for (const Message *m = receives; m < receives + receive_count; m++)
        if (m->rank != rank_here && m->bytes > 0)
            MPI_Irecv(m->data, byte_count(m->bytes), MPI_BYTE, m->rank, 0, MPI_COMM_WORLD,
                      &requests[posted++]);
    for (const Message *m = sends; m < sends + send_count; m++)
        if (m->rank != rank_here && m->bytes > 0) {
            MPI_Isend(m->data, byte_count(m->bytes), MPI_BYTE, m->rank, 0, MPI_COMM_WORLD,
                      &requests[posted++]);
            traffic.messages++;
            traffic.bytes += (double)m->bytes;
        }
    deliver_to_self(sends, send_count, receives, receive_count);
    for (int i = 0; i < posted; i++)
        mpi_wait(&requests[i]);
}

static void reduce(void *values, int count, MPI_Datatype type, MPI_Op operation) {
    if (rank_count == 1)
        return;
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, values, count, type, operation, MPI_COMM_WORLD, &request);
    mpi_wait(&request);
    traffic.collectives++;
}

void ranks_sum(double *values, int count) {
    reduce(values, count, MPI_DOUBLE, MPI_SUM);
}

void ranks_max(double *values, int count) {
    reduce(values, count, MPI_DOUBLE, MPI_MAX);
}

uint64_t ranks_sum_word(uint64_t word) {
    reduce(&word, 1, MPI_UINT64_T, MPI_SUM);
    return word;
}

void ranks_broadcast_from(int rank, void *data, size_t bytes) {
    if (rank_count == 1)
        return;
    MPI_Request request;
    MPI_Ibcast(data, byte_count(bytes), MPI_BYTE, rank, MPI_COMM_WORLD, &request);
    mpi_wait(&request);
}

char *ranks_first_text(const char *text, int64_t order) {
    double first = text ? -((double)order * rank_count + rank_here) : -INFINITY;
    ranks_max(&first, 1);
    if (isinf(first))
        return NULL;
    const int from = (int)fmod(-first, rank_count);
    int64_t size = text ? (int64_t)strlen(text) + 1 : 0;
    ranks_broadcast_from(from, &size, sizeof size);
    char *copy = text && from == rank_here ? text_format("%s", text) : NEW(char, size);
    ranks_broadcast_from(from, copy, (size_t)size);
    return copy;
}

void ranks_all_to_all_counts(const int *outgoing, int *incoming) {
    incoming[0] = outgoing[0];
    if (rank_count == 1)
        return;
    MPI_Request request;
    MPI_Ialltoall(outgoing, 1, MPI_INT, incoming, 1, MPI_INT, MPI_COMM_WORLD, &request);
    mpi_wait(&request);
    traffic.collectives++;
}

static Message *messages_for(const char *items, const int *counts, size_t size) {
    Message *messages = NEW(Message, rank_count);
    for (int r = 0; r < rank_count; r++) {
        messages[r] = (Message){r, (void *)items, (size_t)counts[r] * size};
        items += messages[r].bytes;
    }
    return messages;
}

void *ranks_all_to_all(const void *items, const int *outgoing, size_t size, int *incoming,
                       int64_t *total) {
    ranks_all_to_all_counts(outgoing, incoming);
    *total = 0;
    for (int r = 0; r < rank_count; r++)
        *total += incoming[r];
    char *arrived = memory_new(*total, size);
    Message *sends = messages_for(items, outgoing, size),
            *receives = messages_for(arrived, incoming, size);
    ranks_exchange(sends, rank_count, receives, rank_count);
    FREE_ALL(sends, receives);
    return arrived;
}

Traffic ranks_traffic(void) {
    return traffic;
}
