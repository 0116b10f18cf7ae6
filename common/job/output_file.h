/* A run's output file, which grows during the run. All functions are collective. */
#pragma once

#include "control/schedule.h"
#include "files/stream.h"
#include "job/run_key.h"
#include "scene/writer.h"

/* How many frames and sets of fields there are, or the indices of one of each. */
typedef struct {
    int frames, fields;
} Extent;

typedef struct {
    const Job *job;
    const Scene *scene;
    const State *state;
    const RunKey *key;
    int frames;      /* the number planned */
    Schedule fields; /* the planned times */
    Writer writer;
    Output output; /* the root's, while the file has a hidden name */
    char *claim;   /* the root's */
} OutputFile;

/* The caller first sets the members from `job` to `fields`. If any records are `written`, continues
 * the existing file and converts it to the present format. Otherwise an earlier file of that name
 * stays until the new one is published. */
void output_file_open(OutputFile *file, Extent written);

/* Rewrites the file if it has no room for the state's lists. */
void output_file_fit_state(OutputFile *file, Extent written);

/* The size of the file once all that is planned is written. Not collective. */
double output_file_bytes(const OutputFile *file);

void output_file_publish(OutputFile *file);
void output_file_close(OutputFile *file);
