/* Reading a scene file, of this format or an earlier one. Everything is checked as it is read. */
#pragma once

#include "scene/scene.h"

enum { NO_FIELDS = -1 };

typedef struct {
    Dataset file;
    Scene scene; /* at the last frame */
    int frames;
    double *times;
    int field_count;
    double *field_times;
    int last_fields; /* the fields of the last frame, or NO_FIELDS */
    bool has_pressure_modes;
    uint64_t fields_hash; /* of those two */
} Reader;

/* `name` is a file, a pipe or "-". */
void reader_open(Reader *reader, const char *name);

/* The path is one from stream_input. After a failure, the reader can still be closed. */
void reader_open_path(Reader *reader, const char *path, const char *name);
void reader_close(Reader *reader);

/* Into a frame with the scene's counts. */
void reader_frame(const Reader *reader, int index, Frame *frame);

/* The fields recorded at a time, or NO_FIELDS. */
int reader_fields_at(const Reader *reader, double time);

/* Whether the file has this array of the fluid for its last frame. */
bool reader_has_field(const Reader *reader, const Row *row);

/* Identifies all that a run would start from. */
uint64_t reader_hash(const Reader *reader);
