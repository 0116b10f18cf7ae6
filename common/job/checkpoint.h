/* A checkpoint is a scene with a run's whole state and its key. */
#pragma once

#include "job/output.h"

/* Replaces the checkpoint file atomically. Collective over all ranks. */
void checkpoint_write(Recording *recording);
