/* Writes the values of a classic netCDF file from all ranks. The netCDF library writes the header,
 * which fixes each value's offset, so the file does not depend on which rank writes what. */
#pragma once

#include <stdint.h>

typedef struct ParallelFile ParallelFile;

/* Not collective. `first` counts values from the start of the variable, or of its record. Values
 * are buffered until the next commit. No two ranks may put the same value. */
void parallel_file_put(ParallelFile *file, const char *variable, int64_t record, int64_t first,
                       int64_t count, const double *values);
void parallel_file_put_text(ParallelFile *file, const char *variable, int64_t first, int64_t count,
                            const char *text);

/* Returns a variable's length in values (per record, if it has records), or 0 if it is absent. */
int64_t parallel_file_room(const ParallelFile *file, const char *variable);

/* The rest are collective over all ranks, which pass the same `path`. `name` is for messages. */
ParallelFile *parallel_file_open(const char *path, const char *name);
void parallel_file_commit(ParallelFile *file);

/* Commits, and only then raises the header's record count to at least `records`. */
void parallel_file_count_records(ParallelFile *file, int64_t records);

/* As in shared_file.h. */
void parallel_file_sync(ParallelFile *file);
void parallel_file_verify(ParallelFile *file);
void parallel_file_close(ParallelFile *file);
