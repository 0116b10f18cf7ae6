#include "job/copies.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/fail.h"
#include "job/launch.h"
#include "parallel/launcher.h"
#include "parallel/ranks.h"

/* Whether the file's base name contains this number, as a whole run of digits. */
static bool is_numbered(const char *name, int number) {
    const char *slash = strrchr(name, '/');
    for (char *next = (char *)(slash ? slash + 1 : name); *next;)
        if (!isdigit((unsigned char)*next))
            next++;
        else if (strtol(next, &next, 10) == number)
            return true;
    return false;
}

void copies_check(const Job *job) {
    const Launcher launcher = launcher_find();
    if (launch_started_this() || launcher.tasks <= 1 || launcher.tasks == ranks_count())
        return;
    const bool intended =
        ranks_count() == 1 && ((args_given(job->args, "--ranks") && job->ranks == 1) ||
                               (job->output && is_numbered(job->output, launcher.task)));
    REQUIRE(intended,
            "%s started %d separate copies, not MPI ranks; %s. If each has a job of its own, give "
            "it -n 1",
            launcher.is_slurm ? "srun" : "the launcher", launcher.tasks,
            launcher.is_slurm ? "give srun --mpi=pmix, or --mpi=pmi2 for MPICH; see srun --mpi=list"
                              : "use " RBFIB_MPIEXEC ", which is this build's, or srun --mpi=pmix");
}
