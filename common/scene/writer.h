/* Writing a scene file, in the present format. The functions that write are collective over all
 * ranks, and each rank writes its local items. */
#pragma once

#include "parallel/parallel_file.h"
#include "scene/reader.h"
#include "scene/record_file.h"

typedef struct {
    const State *state;  /* the state that the file needs room for */
    int field_count;     /* room for this many sets of fluid fields */
    bool single;         /* store the fields in single precision */
    const char *run_key; /* ties a run's output and its checkpoint together; may be null */
    Variant variant;

    /* The planned times of the fields, for a file that may be read before it is complete; or null.
     * With these, the fields are NaN until they are written. */
    const double *field_times;
} WriterPlan;

typedef struct {
    ParallelFile *file;
    const Problem *problem;
    const Partition *partition;
} Writer;

/* writer_create writes the scene's problem, and reserves room for the rest. The Writer keeps
 * pointers to the scene's problem and partition. */
Writer writer_create(const char *path, const char *name, const Scene *scene, WriterPlan plan);
Writer writer_reopen(const char *path, const char *name, const Scene *scene);

/* Writes a frame, and makes it visible to readers. */
void writer_frame(const Writer *writer, const Frame *frame, int index);

/* writer_frame in two stages. Readers see no frame until writer_show_frames counts it. */
void writer_hidden_frame(const Writer *writer, const Frame *frame, int index);
void writer_show_frames(const Writer *writer, int count);

/* writer_mark_fields marks a set of fields as complete; writer_blank_fields resets it to NaN. */
void writer_mark_fields(const Writer *writer, int index, FieldMark mark);
void writer_blank_fields(const Writer *writer, int index);

/* Whether the file has room for the state's lists. */
bool writer_has_room(const Writer *writer, const State *state);

/* Writes the state, verifies the file, and then writes the `time` that marks the state as complete.
 * Call after all other writes. */
void writer_state(const Writer *writer, const State *state, double time, bool finished);

/* Copies the first frames and sets of fields from a file of the same problem, in any format. */
void writer_copy_records(const Writer *writer, const Dataset *source, int frames, int field_sets);

/* Writes a scene of one frame, with the last fields of `source` if it has any. `source` may be
 * null. If the scene's box is larger they are tiled, and on another spacing interpolated. */
void writer_save(const char *path, const char *name, const Scene *scene, const Reader *source);
