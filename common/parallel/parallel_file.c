#include "parallel/parallel_file.h"

#include <assert.h>
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <netcdf.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "files/classic.h"
#include "parallel/mpi_wait.h"
#include "parallel/ranks.h"

/* A single process writes its buffer out once that holds more than this many bytes. */
enum { SERIAL_FLUSH_BYTES = 1 << 20 };

/* A range of bytes that is contiguous both in the file and in the buffer. */
typedef struct {
    int64_t in_file, in_buffer, bytes;
} Piece;

struct ParallelFile {
    const char *name;
    ClassicLayout layout;
    int descriptor;  /* open on the root rank only */
    MPI_File handle; /* used only with several ranks */
    char *buffer;
    Piece *pieces;
    int64_t used, buffer_capacity, piece_count, piece_capacity;
};

static void check(const ParallelFile *self, int error) {
    char cause[MPI_MAX_ERROR_STRING] = "";
    if (error == MPI_SUCCESS)
        return;
    MPI_Error_string(error, cause, &(int){0});
    fail(EXIT_SYSTEM, "cannot write '%s': %s", self->name, cause);
}

static void read_layout(ParallelFile *self, const char *path) {
    FILE *header = fopen(path, "re");
    self->descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (!header || self->descriptor < 0)
        fail_errno("cannot write '%s'", self->name);
    REQUIRE(classic_layout(header, &self->layout), "'%s' has been changed since its run wrote it",
            self->name);
    fclose(header);
}

/* The machines of a network file system may take a moment to see a new file. */
static void wait_until_visible(const ParallelFile *self, const char *path) {
    enum { TRIES = 50, PAUSE_US = 100000 };
    for (int tries = 0; access(path, W_OK) != 0; tries++) {
        REQUIRE(tries < TRIES,
                "rank %d cannot write '%s': %s; it must be in a directory that all machines share",
                ranks_this(), self->name, strerror(errno));
        usleep(PAUSE_US);
    }
}

/* MPI reads text before a colon as a file system type, so such a path goes through /proc. */
static void open_on_ranks(ParallelFile *self, const char *path) {
    wait_until_visible(self, path);
    const int fd = strchr(path, ':') ? open(path, O_WRONLY | O_CLOEXEC) : -1;
    char *mpi_path = fd < 0 ? text_format("%s", path) : text_format("/proc/self/fd/%d", fd);
    /* Collective buffering: every rank writes an equal range of the bytes, 4 MB at a time. */
    MPI_Info hints;
    MPI_Info_create(&hints);
    MPI_Info_set(hints, "cb_config_list", "*:*");
    MPI_Info_set(hints, "cb_buffer_size", "4194304");
    mpi_barrier(MPI_COMM_WORLD);
    check(self, MPI_File_open(MPI_COMM_WORLD, mpi_path, MPI_MODE_RDWR, hints, &self->handle));
    MPI_Info_free(&hints);
    free(mpi_path);
    if (fd >= 0)
        close(fd);
}

ParallelFile *parallel_file_open(const char *path, const char *name) {
    ParallelFile *self = NEW(ParallelFile, 1);
    self->name = name;
    self->descriptor = -1;
    if (ranks_is_root())
        read_layout(self, path);
    ranks_broadcast(&self->layout, sizeof self->layout);
    if (ranks_count() > 1)
        open_on_ranks(self, path);
    return self;
}

static void write_serial(ParallelFile *self) {
    for (const Piece *piece = self->pieces; piece < self->pieces + self->piece_count; piece++)
        for (int64_t done = 0; done < piece->bytes;) {
            const ssize_t put = pwrite(self->descriptor, self->buffer + piece->in_buffer + done,
                                       (size_t)(piece->bytes - done), piece->in_file + done);
            if (put < 0 && errno != EINTR)
                fail_errno("cannot write '%s'", self->name);
            done += put > 0 ? put : 0;
        }
    self->piece_count = self->used = 0;
}

/* Queues `bytes` bytes for the offset `in_file`, and returns the buffer space to fill. */
static char *add_bytes(ParallelFile *self, int64_t in_file, int64_t bytes) {
    if (ranks_count() == 1 && self->used > SERIAL_FLUSH_BYTES)
        write_serial(self);
    RESERVE(self->buffer, self->buffer_capacity, self->used + bytes);
    RESERVE(self->pieces, self->piece_capacity, self->piece_count + 1);
    Piece *last = self->piece_count > 0 ? &self->pieces[self->piece_count - 1] : NULL;
    if (last && last->in_file + last->bytes == in_file)
        last->bytes += bytes;
    else
        self->pieces[self->piece_count++] = (Piece){in_file, self->used, bytes};
    self->used += bytes;
    return self->buffer + self->used - bytes;
}

static const ClassicVariable *find(const ParallelFile *self, const char *name) {
    for (int v = 0; v < self->layout.count; v++)
        if (text_equal(self->layout.variables[v].name, name))
            return &self->layout.variables[v];
    return NULL;
}

int64_t parallel_file_room(const ParallelFile *file, const char *variable) {
    const ClassicVariable *found = find(file, variable);
    return found ? found->length : 0;
}

static const ClassicVariable *find_room(const ParallelFile *self, const char *name, int64_t end) {
    const ClassicVariable *variable = find(self, name);
    REQUIRE(variable && end <= variable->length,
            "'%s' has been changed since its run wrote it: see its %s", self->name, name);
    return variable;
}

/* NaNs are replaced by one constant, because their bits differ between processors. */
void parallel_file_put(ParallelFile *file, const char *variable, int64_t record, int64_t first,
                       int64_t count, const double *values) {
    const ClassicVariable *to = find_room(file, variable, first + count);
    REQUIRE(to->type == NC_DOUBLE || to->type == NC_FLOAT || to->type == NC_INT,
            "'%s' has been changed since its run wrote it: see the type of its %s", file->name,
            variable);
    const int64_t size = to->type == NC_DOUBLE ? 8 : 4;
    char *next = add_bytes(
        file, to->begin + (to->in_records ? record * file->layout.record_bytes : 0) + first * size,
        count * size);
    for (int64_t i = 0; i < count; i++, next += size) {
        const union {
            double value;
            uint64_t word;
        } wide = {isnan(values[i]) ? NAN : values[i]};
        const union {
            float value;
            uint32_t word;
        } narrow = {(float)wide.value};
        if (to->type == NC_DOUBLE)
            memcpy(next, &(uint64_t){htobe64(wide.word)}, 8);
        else
            memcpy(
                next,
                &(uint32_t){htobe32(to->type == NC_INT ? (uint32_t)(int)wide.value : narrow.word)},
                4);
    }
}

void parallel_file_put_text(ParallelFile *file, const char *variable, int64_t first, int64_t count,
                            const char *text) {
    const ClassicVariable *to = find_room(file, variable, first + count);
    assert(to->type == NC_CHAR);
    memcpy(add_bytes(file, to->begin + first, count), text, (size_t)count);
}

/* Not all MPI libraries report a full disk, so the root allocates the space first. Returns whether
 * any rank has something to write. */
static bool reserve_room(const ParallelFile *self) {
    double span[2] = {-INFINITY, 0};
    for (const Piece *piece = self->pieces; piece < self->pieces + self->piece_count; piece++) {
        span[0] = fmax(span[0], (double)-piece->in_file);
        span[1] = fmax(span[1], (double)(piece->in_file + piece->bytes));
    }
    ranks_max(span, 2);
    if (span[1] == 0)
        return false;
    if (ranks_is_root() &&
        fallocate(self->descriptor, 0, (off_t)-span[0], (off_t)(span[1] + span[0])) != 0 &&
        (errno == ENOSPC || errno == EDQUOT || errno == EFBIG))
        fail_errno("cannot write '%s'", self->name);
    mpi_barrier(MPI_COMM_WORLD);
    return true;
}

static int compare_pieces(const void *a, const void *b) {
    const int64_t first = ((const Piece *)a)->in_file, second = ((const Piece *)b)->in_file;
    return (first > second) - (first < second);
}

static MPI_Datatype type_of_pieces(const ParallelFile *self, bool in_file) {
    const int count = (int)self->piece_count;
    int *lengths = NEW(int, count);
    MPI_Aint *places = NEW(MPI_Aint, count);
    for (int p = 0; p < count; p++) {
        lengths[p] = (int)self->pieces[p].bytes;
        places[p] = in_file ? self->pieces[p].in_file : self->pieces[p].in_buffer;
    }
    MPI_Datatype type;
    if (count > 0)
        MPI_Type_create_hindexed(count, lengths, places, MPI_BYTE, &type);
    else
        MPI_Type_contiguous(1, MPI_BYTE, &type);
    MPI_Type_commit(&type);
    FREE_ALL(lengths, places);
    return type;
}

static void write_collective(ParallelFile *self) {
    REQUIRE(self->used <= INT_MAX, "a rank's share of %.3g GB is above MPI's limit; use more ranks",
            (double)self->used / 1e9);
    if (!reserve_room(self))
        return;
    if (self->piece_count > 0)
        qsort(self->pieces, (size_t)self->piece_count, sizeof(Piece), compare_pieces);
    MPI_Datatype in_file = type_of_pieces(self, true), in_buffer = type_of_pieces(self, false);
    MPI_Status status;
    check(self, MPI_File_set_view(self->handle, 0, MPI_BYTE, in_file, "native", MPI_INFO_NULL));
    check(self, MPI_File_write_all(self->handle, self->used > 0 ? self->buffer : "", self->used > 0,
                                   in_buffer, &status));
    MPI_Type_free(&in_file);
    MPI_Type_free(&in_buffer);
    mpi_barrier(MPI_COMM_WORLD);
}

void parallel_file_commit(ParallelFile *file) {
    if (ranks_count() == 1)
        write_serial(file);
    else
        write_collective(file);
    FREE_ALL(file->buffer, file->pieces);
    file->buffer = NULL;
    file->pieces = NULL;
    file->used = file->buffer_capacity = file->piece_count = file->piece_capacity = 0;
}

/* The record count is at byte 4 of the file, after the magic number. */
void parallel_file_count_records(ParallelFile *file, int64_t records) {
    ClassicLayout *layout = &file->layout;
    parallel_file_commit(file);
    if (records <= layout->records)
        return;
    layout->records = records;
    const uint64_t word = htobe64((uint64_t)records);
    if (ranks_is_root())
        memcpy(add_bytes(file, 4, layout->count_bytes),
               (const char *)&word + 8 - layout->count_bytes, (size_t)layout->count_bytes);
    parallel_file_commit(file);
}

void parallel_file_sync(ParallelFile *file) {
    parallel_file_commit(file);
    if (ranks_count() > 1) {
        check(file, MPI_File_sync(file->handle));
        mpi_barrier(MPI_COMM_WORLD);
    } else if (fsync(file->descriptor) != 0 && errno != EINVAL) {
        fail_errno("cannot write '%s'", file->name);
    }
}

void parallel_file_close(ParallelFile *file) {
    parallel_file_commit(file);
    if (ranks_count() > 1) {
        check(file, MPI_File_close(&file->handle));
        mpi_barrier(MPI_COMM_WORLD);
    }
    if (ranks_is_root() && close(file->descriptor) != 0)
        fail_errno("cannot write '%s'", file->name);
    free(file);
}
