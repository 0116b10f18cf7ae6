#include "parallel/ranks.h"

#include <limits.h>
#include <mpi.h>
#include <sched.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"

static bool started;
static int rank_here, rank_count = 1;
static Traffic traffic;

/* Whether mpirun, srun or the like started this process. */
static bool was_launched(void) {
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

void ranks_start(void) {
    if (started || !was_launched())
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

int ranks_own(void) {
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

/* MPI's own wait spins, which starves the other ranks when there are more of them than cores. */
static void wait_for(MPI_Request *request) {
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
        wait_for(&requests[i]);
}

void ranks_send(int rank, const void *data, size_t bytes) {
    const Message message = {rank, (void *)data, bytes};
    ranks_exchange(&message, 1, &message, 0);
}

void ranks_receive(int rank, void *data, size_t bytes) {
    const Message message = {rank, data, bytes};
    ranks_exchange(&message, 0, &message, 1);
}

static void reduce(double *values, int count, MPI_Op operation) {
    if (rank_count == 1)
        return;
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, operation, MPI_COMM_WORLD, &request);
    wait_for(&request);
    traffic.collectives++;
}

void ranks_sum(double *values, int count) {
    reduce(values, count, MPI_SUM);
}

void ranks_max(double *values, int count) {
    reduce(values, count, MPI_MAX);
}

void ranks_broadcast_from(int rank, void *data, size_t bytes) {
    if (rank_count == 1)
        return;
    MPI_Request request;
    MPI_Ibcast(data, byte_count(bytes), MPI_BYTE, rank, MPI_COMM_WORLD, &request);
    wait_for(&request);
}

char *ranks_broadcast_text(const char *text) {
    int64_t size = text && ranks_is_root() ? (int64_t)strlen(text) + 1 : 0;
    ranks_broadcast(&size, sizeof size);
    if (size == 0)
        return NULL;
    char *copy = text && ranks_is_root() ? text_format("%s", text) : NEW(char, size);
    ranks_broadcast(copy, (size_t)size);
    return copy;
}

void ranks_trade_counts(const int *outgoing, int *incoming) {
    incoming[0] = outgoing[0];
    if (rank_count == 1)
        return;
    MPI_Request request;
    MPI_Ialltoall(outgoing, 1, MPI_INT, incoming, 1, MPI_INT, MPI_COMM_WORLD, &request);
    wait_for(&request);
    traffic.collectives++;
}

Traffic ranks_traffic(void) {
    return traffic;
}
