#include "parallel/parallel_file.h"

#include <assert.h>
#include <endian.h>
#include <math.h>
#include <netcdf.h>

#include "base/memory.h"
#include "base/text.h"
#include "files/classic.h"
#include "parallel/ranks.h"
#include "parallel/shared_file.h"

struct ParallelFile {
    const char *name;
    ClassicLayout layout;
    SharedFile *bytes;
};

static void read_layout(ParallelFile *self, const char *path) {
    FILE *header = fopen(path, "re");
    if (!header)
        fail_errno("cannot write '%s'", self->name);
    REQUIRE(classic_layout(header, &self->layout), "'%s' has been changed since its run wrote it",
            self->name);
    fclose(header);
}

ParallelFile *parallel_file_open(const char *path, const char *name) {
    ParallelFile *self = NEW(ParallelFile, 1);
    self->name = name;
    if (ranks_is_root())
        read_layout(self, path);
    ranks_broadcast(&self->layout, sizeof self->layout);
    self->bytes = shared_file_open(path, name);
    return self;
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
    char *next = shared_file_add(
        file->bytes,
        to->begin + (to->in_records ? record * file->layout.record_bytes : 0) + first * size,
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
    memcpy(shared_file_add(file->bytes, to->begin + first, count), text, (size_t)count);
}

void parallel_file_commit(ParallelFile *file) {
    shared_file_commit(file->bytes);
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
        memcpy(shared_file_add(file->bytes, 4, layout->count_bytes),
               (const char *)&word + 8 - layout->count_bytes, (size_t)layout->count_bytes);
    parallel_file_commit(file);
}

void parallel_file_sync(ParallelFile *file) {
    shared_file_sync(file->bytes);
}

void parallel_file_verify(ParallelFile *file) {
    shared_file_verify(file->bytes);
}

void parallel_file_close(ParallelFile *file) {
    shared_file_close(file->bytes);
    free(file);
}
