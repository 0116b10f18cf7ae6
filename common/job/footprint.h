/* Whether a job fits its ranks and this machine's memory. */
#pragma once

#include "job/job.h"

/* Refuses one that does not. The machine holds every rank that -n starts, or else this rank alone.
 */
void footprint_check(const Job *job, const Problem *problem);
