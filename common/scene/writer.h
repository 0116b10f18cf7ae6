/* Writing a scene file. */
#pragma once

#include "cli/options.h"
#include "scene/reader.h"

typedef struct {
    int field_count;     /* room for this many sets of fluid fields */
    bool single;         /* they are stored in single precision */
    const char *run_key; /* ties a run's output and its checkpoint together; may be null */
} WriterPlan;

/* Writes what does not change in time. */
Dataset writer_create(const char *path, const char *name, const Scene *scene, WriterPlan plan);

void writer_frame(const Dataset *file, const Scene *scene, int index);

/* Writes the bodies' state, and then marks the scene as ready to go on. So it comes last. */
void writer_resume(const Dataset *file, const Scene *scene);

/* About the size of the whole file. */
double writer_bytes(const Scene *scene, WriterPlan plan, int frames);

/* Checks the command's output, and opens its input. */
void writer_open_source(const Args *args, Reader *source);

/* Writes a command's result: one frame, with the fluid of `source` if there is one. */
void writer_save(const Args *args, Scene *scene, const Reader *source);
