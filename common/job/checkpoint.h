/* A checkpoint is a scene with a run's whole state and its key. All ranks call these together. */
#pragma once

#include "job/output.h"

/* If there is a checkpoint of this run, changes the reader for one on it, and returns true. */
bool checkpoint_resume(const Job *job, const RunKey *key, Reader *reader);

/* Replaces it in one move. */
void checkpoint_write(Recording *recording);
