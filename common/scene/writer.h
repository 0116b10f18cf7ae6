/* Writing a scene file, in the present format. All ranks call these together, and each writes its
 * share. */
#pragma once

#include "parallel/parallel_file.h"
#include "scene/reader.h"
#include "scene/record_file.h"

typedef struct {
    const State *state;  /* that it needs room for */
    int field_count;     /* room for this many sets of fluid fields */
    bool single;         /* they are stored in single precision */
    const char *run_key; /* ties a run's output and its checkpoint together; may be null */
    Variant variant;

    /* For a file that may be read before it is whole: the times that the fields are planned for.
     * They are then NaN until they are written. */
    const double *field_times;
} WriterPlan;

typedef struct {
    ParallelFile *file;
    const Problem *problem;
    const Partition *partition;
} Writer;

/* Writes the scene's problem, and makes room for the rest. It points to that and the division. */
Writer writer_create(const char *path, const char *name, const Scene *scene, WriterPlan plan);
Writer writer_reopen(const char *path, const char *name, const Scene *scene);

/* After this, readers see it. */
void writer_frame(const Writer *writer, const Frame *frame, int index);

/* The same in two parts. No reader sees a frame until it is counted. */
void writer_hidden_frame(const Writer *writer, const Frame *frame, int index);
void writer_show_frames(const Writer *writer, int count);

/* Marks a set of fields as whole, or else makes it NaN again. */
void writer_mark_fields(const Writer *writer, int index, FieldMark mark);
void writer_blank_fields(const Writer *writer, int index);

/* Whether the file has room for the state's lists. */
bool writer_has_room(const Writer *writer, const State *state);

/* Writes the state, and then marks it as that of this time. So it comes last. */
void writer_state(const Writer *writer, const State *state, double time, bool finished);

/* Copies the first frames and sets of fields from a file of the same problem, in any format. */
void writer_copy_records(const Writer *writer, const Dataset *source, int frames, int field_sets);

/* Writes a scene of one frame, with the last fluid of `source` if there is one. A larger grid
 * repeats it. */
void writer_save(const char *path, const char *name, const Scene *scene, const Reader *source);
