/* Loads each rank's part of a run's scene. Collective over all ranks. */
#pragma once

#include "job/run_key.h"

typedef struct {
    Partition partition; /* the reader's scene points to it */
    RunKey key;
    bool resumed;
} JobInput;

/* `reader` holds the input's summary. On return it holds the scene to start from: a checkpoint of
 * this run, or else the input, which is checked. */
void job_input_load(JobInput *input, const Job *job, Reader *reader);
