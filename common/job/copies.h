/* A launcher for another MPI library starts independent copies of this program, and not ranks. */
#pragma once

#include "job/job.h"

/* Exits with an error in one of several copies, unless the command gives each its own job. */
void copies_check(const Job *job);
