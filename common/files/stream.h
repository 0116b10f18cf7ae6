/* Files and pipes alike: inputs that can be read at any place, and outputs that appear whole. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

/* The absolute path of a regular file with the content of `name`, which may be "-" or a pipe.
 * netCDF cannot take such a path for a URL. Free it. */
char *stream_input(const char *name);

/* How messages call an input or output. */
const char *stream_input_name(const char *name);

/* An absolute path, through any links, of a file that need not exist yet. Free it. */
char *stream_resolve(const char *name);

/* Whether two names lead to one regular file, present or to come. "-" is standard input. */
bool stream_same_file(const char *a, const char *b);

/* Whether a name is that of a regular file, present or to come; not null, "-" or a device. */
bool stream_is_file(const char *name);

typedef struct {
    const char *name; /* for messages */
    char *path;       /* where to write now */
    char *target;     /* the regular file to become; null for a pipe or a device */
    bool standard;
} Output;

/* Checks that `name` (null or "-" for standard output) can take binary data and is not the
 * input, which may be null. */
void stream_check_output(const char *name, const char *input);

Output stream_output(const char *name);

/* Gives a regular file its real name, or sends it down the pipe. */
void stream_finish(Output *output);

/* Leaves things as they are. */
void stream_abandon(Output *output);

/* Copies a file to `name`, which is null for standard output. */
void stream_send(const char *path, const char *name);

/* An output through stdio, for text and pictures. */
FILE *stream_open(Output *output, const char *name);
void stream_close(Output *output, FILE *file);

/* The whole of a file, with a zero byte after it. Free it. */
char *stream_read_all(const char *name, size_t *size);

void stream_make_directories(const char *path);

/* The absolute path of the directory for what is costly to make again, or null if it cannot be
 * made. Free it. */
char *stream_cache_directory(void);
