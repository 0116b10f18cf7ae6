/* Ranks that the program starts itself, for -n, and failure among any ranks.
 *
 * MPI launchers mangle pipes, exit statuses and signals. So the ranks get their job, and give
 * their notes and their status, through files in the starter's scratch directory. */
#pragma once

#include "job/job.h"

/* Starts MPI if this process is a rank. */
void launch_join(void);

/* Runs this program again as ranks, and returns their exit status. */
int launch_ranks(const Job *job);

/* Those ranks call these. */
bool launch_started_this(void);
void launch_receive(Job *job);
_Noreturn void launch_leave(int status);
