/* How a run's ranks come by their shares of its scene. All ranks call these together. */
#pragma once

#include "job/run_key.h"

typedef struct {
    Division division; /* the reader's scene points to it */
    RunKey key;
    bool resumed;
} Intake;

/* Given the outline of the input, leaves the reader on the scene to start from: the input, which it
 * checks, or a checkpoint of this run. */
void intake_load(Intake *intake, const Job *job, Reader *reader);
