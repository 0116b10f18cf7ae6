#include "parallel/machine.h"

#include <stdatomic.h>
#include <sys/statvfs.h>

#include "base/memory.h"
#include "parallel/mpi_wait.h"
#include "parallel/ranks.h"

/* MPI keeps shared memory in /dev/shm, which a container may make small, and needs some itself. */
static const double SPARE_BYTES = 16e6;

struct SharedMemory {
    MPI_Win window;
};

static struct {
    bool known;
    MPI_Comm machine, sharers;
    int count, sharer_index;
    double allocated_bytes;
} node = {.count = 1};

static bool may_share(void) {
    const char *setting = getenv("RBFIB_SHARE_MEMORY");
    return !setting || strcmp(setting, "0") != 0;
}

static void create_communicators(void) {
    if (node.known || ranks_count() == 1)
        return;
    mpi_barrier(MPI_COMM_WORLD);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node.machine);
    MPI_Comm_split(node.machine, may_share() ? 0 : 1 + ranks_this(), 0, &node.sharers);
    MPI_Comm_set_errhandler(node.sharers, MPI_ERRORS_RETURN);
    MPI_Comm_size(node.sharers, &node.count);
    MPI_Comm_rank(node.sharers, &node.sharer_index);
    node.known = true;
}

int machine_ranks_with(uint64_t key) {
    int count = 0, same = 0;
    if (ranks_count() == 1)
        return 1;
    create_communicators();
    MPI_Comm_size(node.machine, &count);
    uint64_t *keys = NEW(uint64_t, count);
    MPI_Request request;
    MPI_Iallgather(&key, 1, MPI_UINT64_T, keys, 1, MPI_UINT64_T, node.machine, &request);
    mpi_wait(&request);
    for (int r = 0; r < count; r++)
        same += keys[r] == key;
    free(keys);
    return same;
}

int machine_sharers(void) {
    create_communicators();
    return node.count;
}

bool machine_leads(void) {
    create_communicators();
    return node.sharer_index == 0;
}

void machine_broadcast(void *data, size_t bytes) {
    if (machine_sharers() == 1)
        return;
    MPI_Request request;
    MPI_Ibcast(data, (int)bytes, MPI_BYTE, 0, node.sharers, &request);
    mpi_wait(&request);
}

static double sum_of_sharers(double value) {
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, node.sharers, &request);
    mpi_wait(&request);
    return value;
}

static bool has_room(size_t local_bytes) {
    struct statvfs disk;
    const double room = node.sharer_index == 0 && statvfs("/dev/shm", &disk) == 0
                            ? (double)disk.f_bavail * (double)disk.f_frsize - SPARE_BYTES
                            : 0;
    return sum_of_sharers(room - (double)local_bytes) > 0;
}

static char *part_at(const SharedMemory *memory, int sharer) {
    MPI_Aint bytes = 0;
    int unit = 0;
    char *start = NULL;
    MPI_Win_shared_query(memory->window, sharer, &bytes, &unit, &start);
    return start + (-(uintptr_t)start & (ALIGNMENT - 1));
}

SharedMemory *machine_share(size_t local_bytes) {
    SharedMemory made;
    char *start = NULL;
    if (machine_sharers() == 1 || !has_room(local_bytes))
        return NULL;
    const int error = MPI_Win_allocate_shared((MPI_Aint)(local_bytes + ALIGNMENT), 1, MPI_INFO_NULL,
                                              node.sharers, &start, &made.window);
    if (sum_of_sharers(error != MPI_SUCCESS) > 0)
        return NULL;
    SharedMemory *memory = NEW(SharedMemory, 1);
    *memory = made;
    node.allocated_bytes += (double)local_bytes;
    memset(part_at(memory, node.sharer_index), 0, local_bytes);
    machine_synchronise();
    return memory;
}

void machine_unshare(SharedMemory *memory) {
    if (!memory)
        return;
    machine_synchronise();
    MPI_Win_free(&memory->window);
    free(memory);
}

void machine_synchronise(void) {
    atomic_thread_fence(memory_order_release);
    if (machine_sharers() > 1)
        mpi_barrier(node.sharers);
    atomic_thread_fence(memory_order_acquire);
}

double machine_given_bytes(void) {
    return node.allocated_bytes;
}

static int place_among_sharers(int rank) {
    MPI_Group world, sharers;
    int place = MPI_UNDEFINED;
    MPI_Comm_group(MPI_COMM_WORLD, &world);
    MPI_Comm_group(node.sharers, &sharers);
    MPI_Group_translate_ranks(world, 1, &rank, sharers, &place);
    MPI_Group_free(&world);
    MPI_Group_free(&sharers);
    return place;
}

bool machine_shares_with(int rank) {
    return node.count > 1 && place_among_sharers(rank) != MPI_UNDEFINED;
}

char *machine_part_of(const SharedMemory *memory, int rank) {
    return part_at(memory, place_among_sharers(rank));
}

char *machine_leader_part(const SharedMemory *memory) {
    return part_at(memory, 0);
}
