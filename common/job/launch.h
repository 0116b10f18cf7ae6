/* Starts the ranks for -n, and handles a failure on any rank.
 *
 * MPI launchers mangle pipes, exit statuses and signals. So the ranks read their job, and write
 * their notes and their status, through files in the parent process's scratch directory. */
#pragma once

#include "job/job.h"

/* Starts MPI if this process is a rank. */
void launch_join(void);

/* Runs this program again as ranks, and returns their exit status. */
int launch_ranks(const Job *job);

/* For the ranks that launch_ranks starts. */
bool launch_started_this(void);
void launch_receive(Job *job);
_Noreturn void launch_leave(int status);
