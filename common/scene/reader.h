/* Reading a scene file, of this format or an earlier one. Everything is checked as it is read. */
#pragma once

#include "scene/scene.h"

enum { NO_FIELDS = -1 };

typedef struct {
    Dataset file;
    Scene scene; /* at the last frame */
    int frames;
    double *times;
    int *records; /* of each frame in the file, where one that is repeated counts once */
    int field_count;
    double *field_times; /* NaN for those that are not written */
    int last_fields;     /* the fields of the last frame, or NO_FIELDS */
    bool has_state, has_pressure_modes, finished;
} Reader;

/* The whole scene without its vacant seats, in a lone process. `name` is a file, a pipe or "-", and
 * the path is one from stream_input. After a failure, the reader can still be closed. */
void reader_open(Reader *reader, const char *name);
void reader_open_path(Reader *reader, const char *path, const char *name);
void reader_close(Reader *reader);

/* All but the cells' and the wall's part of the frame and the state. */
void reader_open_summary(Reader *reader, const char *path, const char *name);

/* Reads this rank's share of those, in place of any other. The scene points to the division. */
void reader_load(Reader *reader, const Partition *partition);

/* For one who reads frames after the outline alone: checks which cell each site belongs to. */
void reader_check_sites(const Reader *reader);

/* Gives the problem's seats the identities that they have in a frame. */
void reader_read_identities(Reader *reader, int index);

/* It follows that. A whole frame, into one with the counts of compact_problem. */
void reader_frame(const Reader *reader, int index, Frame *frame);

/* The fields recorded at a time, or NO_FIELDS. */
int reader_fields_at(const Reader *reader, double time);

/* The pressure gradient that drove a set of fields. */
double reader_field_gradient(const Reader *reader, int fields);

/* Whether the file has this array of the fluid for its last frame. */
bool reader_has_field(const Reader *reader, const Row *row);

/* Says so, if the run that wrote the file has not reached its end. */
void reader_note_unfinished(const Reader *reader);

/* Identifies all that a run would start from, and checks the last fields on the way. All ranks
 * call it together, and each reads its share. */
uint64_t reader_hash(const Reader *reader);
