/* Whether a job fits its ranks and this machine's memory. */
#pragma once

#include "job/job.h"

/* Exits with an error if the job does not fit. Collective; a lone process counts the ranks of
 * -n. */
void memory_need_check(const Job *job, const Problem *problem);
