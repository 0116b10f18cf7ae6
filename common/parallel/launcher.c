#include "parallel/launcher.h"

#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"

/* Slurm's batch script, and the shell of salloc, have step numbers above this. */
static const long long LAST_STEP = 0xffffff00;

static long long number_in(const char *name, long long otherwise) {
    const char *text = getenv(name);
    return text && *text ? strtoll(text, NULL, 10) : otherwise;
}

/* With srun --pty, only the first task runs the command. */
static Launcher slurm_step(bool offers_mpi) {
    const long long step = number_in("SLURM_STEP_ID", number_in("SLURM_STEPID", -1));
    const bool in_step = step >= 0 || getenv("SLURM_STEP_NUM_TASKS");
    if (!in_step && offers_mpi)
        return (Launcher){0, 0, true};
    if (!in_step || step > LAST_STEP || getenv("SLURM_PTY_PORT"))
        return (Launcher){1};
    return (Launcher){(int)number_in("SLURM_STEP_NUM_TASKS", number_in("SLURM_NTASKS", 0)),
                      (int)number_in("SLURM_PROCID", 0), offers_mpi, true};
}

/* An mpiexec inside a Slurm job starts its daemons as a step, so its variables take precedence. */
Launcher launcher_find(void) {
    if (getenv("OMPI_COMM_WORLD_SIZE"))
        return (Launcher){(int)number_in("OMPI_COMM_WORLD_SIZE", 0),
                          (int)number_in("OMPI_COMM_WORLD_RANK", 0), true};
    if (getenv("PMI_SIZE"))
        return (Launcher){(int)number_in("PMI_SIZE", 0), (int)number_in("PMI_RANK", 0), true,
                          getenv("SLURM_STEP_ID") && !getenv("MPI_LOCALNRANKS")};
    return slurm_step(getenv("PMIX_RANK") || getenv("PMI_RANK"));
}

/* Settings for Open MPI and PMIx are the user's, unless an mpiexec has added its own. */
static bool is_from_launcher(const char *entry, bool under_open_mpi) {
    return text_starts(entry, "SLURM_") || text_starts(entry, "PMI_") ||
           text_starts(entry, "MPI_LOCAL") || (text_starts(entry, "OMPI_") && under_open_mpi) ||
           (text_starts(entry, "PMIX_") && !text_starts(entry, "PMIX_MCA_"));
}

void launcher_forget(void) {
    const bool under_open_mpi = getenv("OMPI_COMM_WORLD_SIZE");
    char **kept = environ;
    for (char **entry = environ; *entry; entry++)
        if (!is_from_launcher(*entry, under_open_mpi))
            *kept++ = *entry;
    *kept = NULL;
}
