#include "job/starts.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "job/launch.h"
#include "parallel/ranks.h"

const Option STARTS_OPTIONS[] = {
    {"--starts", OPTION_INTEGER, "N",
     "write this many scenes, the first after --for; %d in the output's name counts them from 0",
     .least = 1, .most = 10000, .fallback = "1"},
    {"--interval", OPTION_QUANTITY, "T", "the mean time between them", DIM_TIME, SIGN_POSITIVE,
     .fallback = "3ms", .example = "5ms"},
    {0},
};

/* In µs. If --interval is long, the intervals are multiples of this, so that they end on a step. */
static const double ROUNDING = 10;

int starts_run(Job job) {
    if (!args_given(job.args, "--starts")) {
        REQUIRE(!args_given(job.args, "--interval"),
                "--interval is the time between --starts; give their number");
        if (args_given(job.args, "--seed") && ranks_is_root() && !launch_started_this())
            note("without --starts, --seed changes only the bonds to an injury, if there is one");
        return job_run(job);
    }
    args_exclude(job.args, "--starts", "--estimate");
    args_exclude(job.args, "--starts", "--stop-when");
    const int starts = (int)args_integer(job.args, "--starts");
    const char *pattern = job.output, *checkpoint = job.checkpoint;
    if (!pattern || !text_has_counter(pattern)) {
        REQUIRE(starts == 1,
                "--starts %d needs an output name with %%d in it, such as -o start-%%d.nc", starts);
        return job_run(job);
    }
    const double interval = args_quantity(job.args, "--interval");
    const double rounding = fmin(ROUNDING, interval / 100);
    Random random = random_start(args_integer(job.args, "--seed"), "starts");
    char *input = NULL;
    int status = EXIT_DONE;
    for (int start = 0; start < starts && status == EXIT_DONE; start++) {
        char *output = text_numbered(pattern, start);
        char *saved = checkpoint && start > 0 ? text_format("%s.%d", checkpoint, start) : NULL;
        job.output = output;
        job.checkpoint = saved ? saved : checkpoint;
        status = job_run(job);
        free(saved);
        free(input);
        job.input = input = output;
        job.until = NAN;
        job.duration = rounding * fmax(1, round(random_exponential(&random, interval) / rounding));
    }
    free(input);
    return status;
}
