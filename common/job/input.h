/* How a run's ranks come by their shares of its scene. All ranks call these together. */
#pragma once

#include "job/run_key.h"

typedef struct {
    Partition partition; /* the reader's scene points to it */
    RunKey key;
    bool resumed;
} JobInput;

/* Given the outline of the input, leaves the reader on the scene to start from: the input, which it
 * checks, or a checkpoint of this run. */
void job_input_load(JobInput *input, const Job *job, Reader *reader);
