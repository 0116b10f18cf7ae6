/* Reading a scene file. Everything is checked as it is read. */
#pragma once

#include "scene/schema.h"

enum { NO_FIELDS = -1 };

typedef struct {
    Dataset file;
    char *path;
    Scene scene; /* at the last frame */
    int frames;
    double *times;
    int field_count;
    double *field_times;
    int last_fields; /* the fields of the last frame, or NO_FIELDS */
    bool has_pressure_modes;
} Reader;

/* `name` is a file, a pipe or "-". */
void reader_open(Reader *reader, const char *name);

/* For a file from stream_input. After a failure, the reader can still be closed. */
void reader_open_path(Reader *reader, const char *path, const char *name);
void reader_close(Reader *reader);

/* Into a frame from frame_new. */
void reader_frame(const Reader *reader, int index, Frame *frame);

/* The fields recorded at a time, or NO_FIELDS. */
int reader_fields_at(const Reader *reader, double time);

/* Whether two times are the same, but for rounding. */
static inline bool time_same(double a, double b) {
    return fabs(a - b) <= 1e-9 + 1e-12 * fabs(a);
}
