/* The loop of a run, in each precision. Both return the exit status, on every rank. */
#pragma once

#include "job/job.h"
#include "scene/reader.h"

int run_single(const Job *job, Reader *reader);
int run_double(const Job *job, Reader *reader);
