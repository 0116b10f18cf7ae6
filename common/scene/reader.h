/* Reading a scene file, of this format or an earlier one. Everything is checked as it is read. */
#pragma once

#include "scene/record_file.h"
#include "scene/scene.h"

enum { NO_FIELDS = -1 };

typedef struct {
    Dataset file;
    Scene scene; /* at the last frame */
    Domain grid; /* of the stored fields, which stays when the scene's is changed */
    int frames;
    double *times;
    int *records; /* each frame's record in the file; repeated times are skipped */
    int field_count;
    double *field_times; /* NaN for sets of fields that are not written */
    int last_fields;     /* the fields of the last frame, or NO_FIELDS */
    FieldCounts stored;  /* the fields in each set; less the fluid's, once that is replaced */
    bool has_state, has_pressure_modes, finished;
} Reader;

/* These read the whole scene without its vacant slots, in a single process. reader_open takes a
 * file, a pipe or "-", and `path` comes from stream_input. After a failure, reader_close is
 * safe. */
void reader_open(Reader *reader, const char *name);
void reader_open_path(Reader *reader, const char *path, const char *name);
void reader_close(Reader *reader);

/* Reads everything except the cells' and the wall's items of the frame and the state. */
void reader_open_summary(Reader *reader, const char *path, const char *name);

/* Call after reader_open_summary. Reads the frame and the state of the local cells and wall points,
 * replacing any loaded before. The scene keeps a pointer to `partition`. */
void reader_load(Reader *reader, const Partition *partition);

/* Checks which cell each site belongs to. Call before reading frames without reader_load. */
void reader_check_sites(const Reader *reader);

/* Sets the identities of the problem's slots to those of frame `index`. */
void reader_read_identities(Reader *reader, int index);

/* Call after reader_read_identities. Reads all of frame `index` into `frame`, which must have the
 * counts of compact_problem. */
void reader_frame(const Reader *reader, int index, Frame *frame);

/* Returns the index of the set of fields recorded at `time`, or NO_FIELDS. */
int reader_fields_at(const Reader *reader, double time);

/* The pressure gradient that drove a set of fields. */
double reader_field_gradient(const Reader *reader, int fields);

/* One of the file's fields, by its variable's name. */
static inline Field reader_field(const Reader *reader, const char *name, int set, int layer) {
    return field_at(table_row(name), reader->stored, set, layer);
}

/* Whether the file has this field for its last frame. */
bool reader_has_field(const Reader *reader, Field field);

/* Prints a note if the run that wrote the file has not reached its end. */
void reader_note_unfinished(const Reader *reader);

/* Returns a hash of everything that a run would start from, and checks the last fields while
 * reading them. Collective over all ranks. */
uint64_t reader_hash(const Reader *reader);
