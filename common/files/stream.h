/* Files and pipes alike: inputs are seekable, and outputs appear only when complete. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

/* Returns the path of a regular file with the content of `name`, which may be "-" or a pipe. The
 * path is absolute, so netCDF cannot mistake it for a URL. The caller frees it. */
char *stream_input(const char *name);

/* The name of an input as messages show it. */
const char *stream_input_name(const char *name);

/* Returns the absolute path of a file, existing or not, with links resolved. The caller frees
 * it. */
char *stream_resolve(const char *name);

/* Whether two names refer to one regular file, existing or not. `a` may be "-" (standard input). */
bool stream_same_file(const char *a, const char *b);

/* Whether `name` is a regular file or does not exist yet; false for null and "-". */
bool stream_is_file(const char *name);

typedef struct {
    const char *name; /* for messages */
    char *path;       /* the temporary file to write */
    char *target;     /* what `path` is renamed to; null for a pipe or a device */
    bool standard;
} Output;

/* Checks that `name` (null or "-" for standard output) can take binary data and is not the
 * input, which may be null. */
void stream_check_output(const char *name, const char *input);

Output stream_output(const char *name);

/* Renames the temporary file to its target, or copies it to the pipe or device. */
void stream_finish(Output *output);

/* Frees `output` without changing its destination. */
void stream_abandon(Output *output);

/* Copies a file to `name`, which is null for standard output. */
void stream_send(const char *path, const char *name);

/* An output through stdio, for text and pictures. */
FILE *stream_open(Output *output, const char *name);
void stream_close(Output *output, FILE *file);

/* Returns a file's contents, followed by a zero byte, and records its checksum. The caller frees
 * the result. */
char *stream_read_all(const char *name, size_t *size);

/* Records the checksum of an outside file that is read in another way. It must not be empty. */
void stream_add_checksum(const char *path, const char *name);

void stream_make_directories(const char *path);

/* Returns the absolute path of the cache directory, or null if it cannot be made. The caller frees
 * the result. */
char *stream_cache_directory(void);
