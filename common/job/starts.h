/* A settling run that writes several starting scenes, at the times of a Poisson process. */
#pragma once

#include "job/job.h"

/* --starts and --interval. starts_run also reads --seed. */
extern const Option STARTS_OPTIONS[];

int starts_run(Job job);
