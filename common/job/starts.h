/* A settling run that leaves several starting scenes, at Poisson times. */
#pragma once

#include "job/job.h"

/* --starts and --interval; it also reads --seed. */
extern const Option STARTS_OPTIONS[];

int starts_run(Job job);
