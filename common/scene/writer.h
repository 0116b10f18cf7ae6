/* Writing a scene file, in the present format. */
#pragma once

#include "scene/reader.h"

typedef struct {
    int field_count;     /* room for this many sets of fluid fields */
    bool single;         /* they are stored in single precision */
    const char *run_key; /* ties a run's output and its checkpoint together; may be null */
} WriterPlan;

/* Writes the problem, and makes room for the rest. */
Dataset writer_create(const char *path, const char *name, const Scene *scene, WriterPlan plan);

void writer_frame(const Dataset *file, const Frame *frame, int index);

/* Gives a set of fields its time, which marks it as whole. */
void writer_field_time(const Dataset *file, int index, double time);

/* Whether the file has room for the state's lists. */
bool writer_has_room(const Dataset *file, const State *state);

/* Writes the state, and then marks it as that of the scene's frame. So it comes last. */
void writer_state(const Dataset *file, const Scene *scene);

/* Copies the first frames and sets of fields from a file of the same problem, in any format. */
void writer_copy_records(const Dataset *file, const Dataset *source, const Problem *problem,
                         int frames, int field_sets);

/* Writes a scene of one frame, with the last fluid of `source` if there is one. */
void writer_save(const char *path, const char *name, const Scene *scene, const Reader *source);

/* About the size of the whole file. */
double writer_bytes(const Scene *scene, WriterPlan plan, int frames);
