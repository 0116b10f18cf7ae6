#include "parallel/shared_file.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/fail.h"
#include "base/memory.h"
#include "parallel/ranks.h"

/* A multiple of any page, and the usual stripe of a parallel file system. */
enum { BLOCK_BYTES = 1 << 20 };

/* A range of bytes, in the file and in a queue's buffer. */
typedef struct {
    int64_t in_file, in_buffer, bytes;
} Piece;

typedef struct {
    char *buffer;
    Piece *pieces;
    int64_t used, buffer_capacity, count, capacity;
} Queue;

typedef struct {
    bool is_written;
    uint64_t checksum; /* of what the block should hold */
} Block;

struct SharedFile {
    const char *name;
    int descriptor;
    Queue queue;
    Block *blocks;
    int64_t block_count, block_capacity;
    char *work; /* room for one block */
};

/* The machines of a network file system may take a moment to see a new file. */
static int open_when_visible(const char *path, const char *name) {
    enum { TRIES = 50, PAUSE_US = 100000 };
    for (int tries = 0;; tries++) {
        const int descriptor = open(path, O_RDWR | O_CLOEXEC);
        if (descriptor >= 0)
            return descriptor;
        if (ranks_is_root())
            fail_errno("cannot write '%s'", name);
        REQUIRE(tries < TRIES,
                "rank %d cannot write '%s': %s; it must be in a directory that all machines share",
                ranks_this(), name, strerror(errno));
        usleep(PAUSE_US);
    }
}

SharedFile *shared_file_open(const char *path, const char *name) {
    SharedFile *self = NEW(SharedFile, 1);
    *self = (SharedFile){name, open_when_visible(path, name), .work = NEW(char, BLOCK_BYTES)};
    ranks_barrier();
    return self;
}

/* The sum of (2k + 1) w_k mod 2^64 over the file's words w_k, with zeros outside this range. It is
 * linear, so a write adds the sum of its bytes and takes away that of the bytes it replaces. */
static uint64_t checksum(const char *bytes, int64_t offset, int64_t count) {
    uint64_t sum = 0;
    for (const int64_t end = offset + count; offset < end;) {
        const int64_t skip = offset % 8, size = end - offset < 8 - skip ? end - offset : 8 - skip;
        uint64_t word = 0;
        if (size == 8)
            memcpy(&word, bytes, 8);
        else
            memcpy((char *)&word + skip, bytes, (size_t)size);
        sum += (uint64_t)(offset / 8 * 2 + 1) * word;
        offset += size;
        bytes += size;
    }
    return sum;
}

/* Of at most one block. What lies past the end of the file counts as zeros. */
static uint64_t checksum_in_file(const SharedFile *self, int64_t offset, int64_t count) {
    int64_t done = 0;
    for (ssize_t got = -1; got != 0 && done<count; done += got> 0 ? got : 0) {
        got = pread(self->descriptor, self->work + done, (size_t)(count - done), offset + done);
        if (got < 0 && errno != EINTR)
            fail_errno("cannot read back '%s'", self->name);
    }
    return checksum(self->work, offset, done);
}

static void write_in_block(SharedFile *self, const char *bytes, int64_t offset, int64_t count) {
    const int64_t index = offset / BLOCK_BYTES;
    RESERVE(self->blocks, self->block_capacity, index + 1);
    while (self->block_count <= index)
        self->blocks[self->block_count++] = (Block){0};
    Block *block = &self->blocks[index];
    if (!block->is_written)
        *block = (Block){true, checksum_in_file(self, index * BLOCK_BYTES, BLOCK_BYTES)};
    block->checksum += checksum(bytes, offset, count) - checksum_in_file(self, offset, count);
    for (int64_t done = 0; done < count;) {
        const ssize_t put =
            pwrite(self->descriptor, bytes + done, (size_t)(count - done), offset + done);
        if (put < 0 && errno != EINTR)
            fail_errno("cannot write '%s'", self->name);
        done += put > 0 ? put : 0;
    }
}

static char *queue_add(Queue *queue, int64_t offset, int64_t bytes) {
    RESERVE(queue->buffer, queue->buffer_capacity, queue->used + bytes);
    /* No piece crosses from one block into the next. */
    for (int64_t done = 0, size = 0; done < bytes; done += size) {
        const int64_t at = offset + done, room = BLOCK_BYTES - at % BLOCK_BYTES;
        size = bytes - done < room ? bytes - done : room;
        RESERVE(queue->pieces, queue->capacity, queue->count + 1);
        Piece *last =
            queue->count > 0 && room < BLOCK_BYTES ? &queue->pieces[queue->count - 1] : NULL;
        if (last && last->in_file + last->bytes == at)
            last->bytes += size;
        else
            queue->pieces[queue->count++] = (Piece){at, queue->used + done, size};
    }
    queue->used += bytes;
    return queue->buffer + queue->used - bytes;
}

static void queue_free(Queue *queue) {
    FREE_ALL(queue->buffer, queue->pieces);
    *queue = (Queue){0};
}

static int owner_of(const Piece *piece) {
    return (int)(piece->in_file / BLOCK_BYTES % ranks_count());
}

static int by_owner_and_offset(const void *a, const void *b) {
    const Piece *first = a, *second = b;
    const int order = owner_of(first) - owner_of(second);
    return order ? order : (first->in_file > second->in_file) - (first->in_file < second->in_file);
}

/* Sorts the pieces and their bytes, and joins the pieces that meet. */
static void queue_sort(Queue *queue) {
    if (queue->count < 2)
        return;
    qsort(queue->pieces, (size_t)queue->count, sizeof(Piece), by_owner_and_offset);
    Queue sorted = {NEW(char, queue->used), .buffer_capacity = queue->used};
    for (const Piece *piece = queue->pieces; piece < queue->pieces + queue->count; piece++) {
        assert(piece == queue->pieces || owner_of(piece) != owner_of(piece - 1) ||
               piece[-1].in_file + piece[-1].bytes <= piece->in_file);
        memcpy(queue_add(&sorted, piece->in_file, piece->bytes), queue->buffer + piece->in_buffer,
               (size_t)piece->bytes);
    }
    queue_free(queue);
    *queue = sorted;
}

static void send_to_owners(Queue *queue) {
    REQUIRE(queue->used <= INT_MAX,
            "a rank's share of %.3g GB is above MPI's limit; use more ranks",
            (double)queue->used / 1e9);
    queue_sort(queue);
    int *pieces = NEW(int, ranks_count()), *bytes = NEW(int, ranks_count());
    int *incoming = NEW(int, ranks_count());
    for (const Piece *piece = queue->pieces; piece < queue->pieces + queue->count; piece++) {
        pieces[owner_of(piece)]++;
        bytes[owner_of(piece)] += (int)piece->bytes;
    }
    Queue arrived = {0};
    arrived.pieces =
        ranks_all_to_all(queue->pieces, pieces, sizeof(Piece), incoming, &arrived.count);
    arrived.buffer = ranks_all_to_all(queue->buffer, bytes, 1, incoming, &arrived.used);
    for (int64_t p = 0, at = 0; p < arrived.count; at += arrived.pieces[p++].bytes)
        arrived.pieces[p].in_buffer = at;
    FREE_ALL(pieces, bytes, incoming);
    queue_free(queue);
    *queue = arrived;
}

/* NFS sends a file's writes to the server, and reports their errors, when any descriptor of it is
 * closed. So once the ranks have met, every machine can read what they wrote. */
void shared_file_commit(SharedFile *file) {
    Queue *queue = &file->queue;
    if (ranks_count() > 1)
        send_to_owners(queue);
    queue_sort(queue);
    for (const Piece *piece = queue->pieces; piece < queue->pieces + queue->count; piece++)
        write_in_block(file, queue->buffer + piece->in_buffer, piece->in_file, piece->bytes);
    if (queue->count > 0 && close(dup(file->descriptor)) != 0)
        fail_errno("cannot write '%s'", file->name);
    queue_free(queue);
    ranks_barrier();
}

char *shared_file_add(SharedFile *file, int64_t offset, int64_t bytes) {
    if (ranks_count() == 1 && file->queue.used > BLOCK_BYTES)
        shared_file_commit(file);
    return queue_add(&file->queue, offset, bytes);
}

void shared_file_sync(SharedFile *file) {
    shared_file_commit(file);
    if (fsync(file->descriptor) != 0 && errno != EINVAL)
        fail_errno("cannot write '%s'", file->name);
    ranks_barrier();
}

void shared_file_verify(SharedFile *file) {
    shared_file_commit(file);
    struct stat status;
    if (fstat(file->descriptor, &status) != 0 || status.st_nlink == 0)
        fail(EXIT_SYSTEM, "'%s' was removed or replaced while it was being written", file->name);
    for (int64_t b = 0; b < file->block_count; b++) {
        if (!file->blocks[b].is_written)
            continue;
        /* What has reached the disk or the server is read from there, and not from the cache. */
        posix_fadvise(file->descriptor, b * BLOCK_BYTES, BLOCK_BYTES, POSIX_FADV_DONTNEED);
        if (checksum_in_file(file, b * BLOCK_BYTES, BLOCK_BYTES) != file->blocks[b].checksum)
            fail(EXIT_SYSTEM,
                 "'%s' does not hold what was written to it, from %.0f MB on: the file system lost "
                 "data, or another program wrote to it",
                 file->name, (double)(b * BLOCK_BYTES) / 1e6);
    }
    ranks_barrier();
}

void shared_file_close(SharedFile *file) {
    shared_file_commit(file);
    if (close(file->descriptor) != 0)
        fail_errno("cannot write '%s'", file->name);
    ranks_barrier();
    FREE_ALL(file->blocks, file->work, file);
}
