/* The loop of a run, in each precision. Both functions take a reader with the input's summary, and
 * return the exit status on every rank. */
#pragma once

#include "job/job.h"
#include "scene/reader.h"

/* These are the only interface between the two precisions, so their types must not use `real`. */
#if defined(REAL_BYTES)
#error "the job, the reader or a header before this one includes base/real.h"
#endif

int run_single(const Job *job, Reader *reader);
int run_double(const Job *job, Reader *reader);
