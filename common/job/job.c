#include "job/job.h"

#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "control/schedule.h"
#include "files/scratch.h"
#include "files/stream.h"
#include "fluid/grid.h"
#include "gaps/gap.h"
#include "job/launch.h"
#include "job/run.h"
#include "job/stop.h"
#include "parallel/ranks.h"
#include "rbf/operator_cache.h"

enum { MOST_RANKS = 4096 };

const Option JOB_OPTIONS[] = {
    {"--for", OPTION_QUANTITY, "T", "how long to simulate", DIM_TIME, SIGN_NOT_NEGATIVE},
    {"--until", OPTION_QUANTITY, "T", "or the simulated time to stop at", DIM_TIME,
     SIGN_NOT_NEGATIVE},
    {"--ranks", OPTION_INTEGER, "N", "how many MPI ranks to start on this machine", .letter = 'n',
     .least = 1, .most = MOST_RANKS, .fallback = "1", .unrecorded = true},
    {"--dt", OPTION_QUANTITY, "auto|T", "the time step", DIM_TIME, SIGN_POSITIVE, .word = "auto",
     .fallback = "auto"},
    {"--every", OPTION_QUANTITY, "T", "record a frame at the start and this often", DIM_TIME,
     SIGN_POSITIVE, .usual = "only the last frame"},
    {"--fields-every", OPTION_QUANTITY, "T", "record the whole fluid at the start and this often",
     DIM_TIME, SIGN_POSITIVE, .usual = "only at the end"},
    {"--scheme", OPTION_CHOICE, "euler|rk2", "the time scheme", .fallback = "euler"},
    {"--kernel", OPTION_CHOICE, "bspline|roma|cosine", "the discrete delta function",
     .fallback = "bspline"},
    {"--solver", OPTION_CHOICE, "fft|pcg",
     "the linear solver: direct, or the paper's conjugate gradients", .fallback = "fft"},
    {"--tolerance", OPTION_QUANTITY, "N", "the relative residual at which pcg stops", DIM_NUMBER,
     SIGN_POSITIVE, .fallback = "1e-10"},
    {"--reference", OPTION_FLAG, NULL,
     "use dense operators in double precision at every step, with no volume correction and no "
     "contact force"},
    {"--no-contact", OPTION_FLAG, NULL, "leave out the contact force"},
    {"--stop-on-force", OPTION_FLAG, NULL,
     "exit with status 3 when the step is above sqrt(h density / largest force) / 4"},
    {"--checkpoint", OPTION_PATH, "FILE", "save the state here, and go on from it if it exists",
     .unrecorded = true},
    {"--checkpoint-every", OPTION_QUANTITY, "T", "the wall time between checkpoints", DIM_TIME,
     SIGN_NOT_NEGATIVE, .fallback = "10min", .unrecorded = true},
    {"--max-wall-time", OPTION_QUANTITY, "T", "save and exit with status 75 after this wall time",
     DIM_TIME, SIGN_POSITIVE, .usual = "no limit", .unrecorded = true},
    {"--timing", OPTION_FLAG, NULL, "print the cost of each stage on standard error",
     .unrecorded = true},
    {0},
};

Job job_begin(const Args *args) {
    stop_listen();
    memory_prefer_huge_pages();
    launch_join();
    args_exclude(args, "--for", "--until");
    REQUIRE(args_given(args, "--for") || args_given(args, "--until"),
            "say how long to simulate, with --for T or --until T, such as --for 2ms");
    const Job job = {
        .args = args,
        .method = {(Scheme)args_choice(args, "--scheme"), (Kernel)args_choice(args, "--kernel"),
                   args_given(args, "--reference"), !args_given(args, "--no-contact"),
                   args_quantity_or(args, "--dt", 0),
                   args_choice(args, "--solver") == 1 ? args_quantity(args, "--tolerance") : 0},
        .duration = args_quantity_or(args, "--for", NAN),
        .until = args_quantity_or(args, "--until", NAN),
        .every = args_quantity_or(args, "--every", 0),
        .fields_every = args_quantity_or(args, "--fields-every", 0),
        .input = args_input(args),
        .output = args_text(args, "--output"),
        .checkpoint = args_text(args, "--checkpoint"),
        .checkpoint_every = args_quantity(args, "--checkpoint-every") / 1e6,
        .max_wall_time = args_quantity_or(args, "--max-wall-time", INFINITY) / 1e6,
        .stop_on_force = args_given(args, "--stop-on-force"),
        .timing = args_given(args, "--timing"),
        .ranks = args_count_or(args, "--ranks", ranks_count()),
        .terminal = isatty(STDERR_FILENO),
    };
    REQUIRE(job.method.tolerance > 0 || !args_given(args, "--tolerance"),
            "--tolerance is for --solver pcg");
    REQUIRE(job.method.tolerance == 0 ||
                (job.method.tolerance >= 1e-13 && job.method.tolerance <= 1e-2),
            "--tolerance %g is outside the limits of 1e-13 to 0.01", job.method.tolerance);
    REQUIRE(ranks_count() == 1 || job.ranks == ranks_count(),
            "-n %d disagrees with the %d ranks that the launcher started; leave -n out", job.ranks,
            ranks_count());
    return job;
}

int job_end(int status) {
    ranks_stop();
    return status;
}

static bool is_single(const Job *job, const Scene *scene) {
    return !job->method.reference && job->method.tolerance == 0 &&
           (scene->cell_count > 0 || scene->wall.count > 0);
}

/* On this machine: every rank that -n starts, or else this rank alone. */
static void check_memory(const Job *job, const Scene *scene) {
    const int *n = scene->domain.n;
    const double word = is_single(job, scene) ? 4 : 8;
    double shared =
        (job->method.tolerance > 0 ? 50 : 30) * word * (n[0] + 4.0) * (n[1] + 4) * (n[2] + 4) +
        400.0 * scene->wall.count;
    double each = 100.0 * scene->wall.count + 72.0 * scene->site_count;
    for (int c = 0; c < scene->cell_count; c++) {
        const OperatorKey key = scene->cells[c].sites;
        shared += 40 * word * (key.sample + 2.0 * key.data);
        int first = 0;
        while (!operator_same_key(scene->cells[first].sites, key))
            first++;
        each += first == c ? operator_bytes(key, job->method.reference) : 0;
    }
    memory_require(ranks_count() > 1 ? shared / ranks_count() + each : shared + job->ranks * each,
                   "this run");
}

static void check_files(const Job *job) {
    stream_check_output(job->output, job->input);
    if (!job->checkpoint)
        return;
    REQUIRE(stream_is_file(job->checkpoint), "the checkpoint '%s' must be a regular file",
            job->checkpoint);
    stream_check_output(job->checkpoint, job->input);
    REQUIRE(!stream_is_file(job->output) || !stream_same_file(job->output, job->checkpoint),
            "the checkpoint and the output are both '%s'; give them different names",
            job->checkpoint);
}

/* All that can be refused is refused here, before any rank starts or any file is made. */
static void prepare(Job *job, const Scene *scene) {
    const double start = scene->frame.time;
    job->end = isnan(job->until) ? start + job->duration : job->until;
    REQUIRE(job->end >= start || time_same(job->end, start),
            "--until %s is before the scene's own time, %s", units_show_time(job->end).text,
            units_show_time(start).text);
    schedule_check(job, start);
    int parts[3];
    grid_divide(scene->domain.n, job->ranks, parts);
    check_memory(job, scene);
    if (ranks_is_root())
        gap_check(scene, 0);
}

static int run_here(const Job *job, Reader *reader) {
    return is_single(job, &reader->scene) ? run_single(job, reader) : run_double(job, reader);
}

static int run_as_started_rank(Job job) {
    launch_receive(&job);
    Reader reader;
    reader_open_path(&reader, job.input_path, stream_input_name(job.input));
    const int status = run_here(&job, &reader);
    reader_close(&reader);
    return status;
}

/* Frames bound for a pipe wait in a file: beside the checkpoint, if they must outlast this run. */
static char *output_path(const Job *job) {
    if (stream_is_file(job->output))
        return stream_resolve(job->output);
    char *name = job->checkpoint ? text_format("%s.frames", job->checkpoint) : scratch_file();
    char *path = stream_resolve(name);
    free(name);
    return path;
}

/* The root's answer, on every rank. Free it. */
static char *share(char *text) {
    char *copy = ranks_broadcast_text(text);
    free(text);
    return copy;
}

int job_run(Job job) {
    if (launch_started_this())
        launch_leave(run_as_started_rank(job));
    const bool root = ranks_is_root();
    if (root)
        check_files(&job);
    char *input = share(root ? stream_input(job.input) : NULL);
    char *output = share(root ? output_path(&job) : NULL);
    job.input_path = input;
    job.output_path = output;
    Reader reader;
    reader_open_path(&reader, input, stream_input_name(job.input));
    prepare(&job, &reader.scene);

    const bool elsewhere = job.ranks > ranks_count();
    int status = elsewhere ? EXIT_DONE : run_here(&job, &reader);
    reader_close(&reader);
    if (elsewhere)
        status = launch_ranks(&job);
    if (root && !stream_is_file(job.output) && !(status == EXIT_STOPPED && job.checkpoint))
        stream_send(output, job.output);
    free(input);
    free(output);
    return status;
}
