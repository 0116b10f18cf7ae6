/* ibstep: steps a scene in time. */
#include <stddef.h>

#include "cli/inputs.h"
#include "cli/tool.h"
#include "job/job.h"

static int step(const Args *args) {
    return job_end(job_run(job_begin(args)));
}

int main(int argc, char **argv) {
    static const Command command = {NULL,
                                    "Step a scene in time by the RBF immersed boundary method",
                                    "[SCENE]",
                                    1,
                                    {JOB_OPTIONS, OPERATOR_OPTIONS},
                                    step};
    return tool_main(&(Tool){"ibstep", .commands = &command, .command_count = 1}, argc, argv);
}
