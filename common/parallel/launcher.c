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

/* Under srun --pty, only the first task has a user to start this program, so it runs alone. The
 * tasks of an srun that is started from there inherit SLURM_PTY_PORT, but not the terminal. */
static bool is_interactive(Launcher step) {
    if (!step.is_slurm || step.task != 0 || !getenv("SLURM_PTY_PORT"))
        return false;
    char *input = text_format("/proc/%lld/fd/0", number_in("SLURM_TASK_PID", 0)), device[16] = "";
    const bool is_known = readlink(input, device, sizeof device - 1) > 0;
    free(input);
    return is_known ? text_starts(device, "/dev/pts/") : !step.offers_mpi;
}

static Launcher slurm_step(bool offers_mpi) {
    const long long step = number_in("SLURM_STEP_ID", number_in("SLURM_STEPID", -1));
    const bool in_step = step >= 0 || getenv("SLURM_STEP_NUM_TASKS");
    if (!in_step && offers_mpi)
        return (Launcher){0, 0, true};
    if (!in_step || step > LAST_STEP)
        return (Launcher){1};
    return (Launcher){(int)number_in("SLURM_STEP_NUM_TASKS", number_in("SLURM_NTASKS", 0)),
                      (int)number_in("SLURM_PROCID", 0), offers_mpi, true};
}

/* An mpiexec inside a Slurm job starts its daemons as a step, so its variables take precedence. */
static Launcher from_environment(void) {
    if (getenv("OMPI_COMM_WORLD_SIZE"))
        return (Launcher){(int)number_in("OMPI_COMM_WORLD_SIZE", 0),
                          (int)number_in("OMPI_COMM_WORLD_RANK", 0), true};
    if (getenv("PMI_SIZE"))
        return (Launcher){(int)number_in("PMI_SIZE", 0), (int)number_in("PMI_RANK", 0), true,
                          getenv("SLURM_STEP_ID") && !getenv("MPI_LOCALNRANKS")};
    return slurm_step(getenv("PMIX_RANK") || getenv("PMI_RANK"));
}

Launcher launcher_find(void) {
    const Launcher launcher = from_environment();
    return is_interactive(launcher) ? (Launcher){1} : launcher;
}

/* Settings for Open MPI and PMIx are the user's, unless an mpiexec has added its own. Slurm also
 * tells the launcher of MPICH and Intel MPI to start its ranks through srun. */
static bool is_from_launcher(const char *entry, bool under_open_mpi) {
    return text_starts(entry, "SLURM_") || text_starts(entry, "PMI_") ||
           text_starts(entry, "HYDRA_") || text_starts(entry, "I_MPI_HYDRA_BOOTSTRAP") ||
           text_starts(entry, "I_MPI_PMI") || text_starts(entry, "MPI_LOCAL") ||
           (text_starts(entry, "OMPI_") && under_open_mpi) ||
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
