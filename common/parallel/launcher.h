/* Detects, from the environment, any launcher (mpiexec or srun) that started this process. */
#pragma once

#include <stdbool.h>

typedef struct {
    int tasks; /* how many were started; 1 without a launcher, and 0 if unknown */
    int task;  /* this process's index among them */
    bool offers_mpi, is_slurm;
} Launcher;

Launcher launcher_find(void);

/* Removes the launcher's variables from the environment. Call before starting another launcher. */
void launcher_forget(void);
