/* Whether a job fits its ranks and this machine's memory. */
#pragma once

#include "job/job.h"

/* Refuses a run that does not. This machine holds all the ranks of -n, or else only this one. */
void footprint_check(const Job *job, const Problem *problem);
