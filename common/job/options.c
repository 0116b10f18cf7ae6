/* A job, from its command line. */
#include <unistd.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/text.h"
#include "job/copies.h"
#include "job/job.h"
#include "job/launch.h"
#include "job/stop.h"
#include "parallel/ranks.h"
#include "scene/compact.h"
#include "step/timing.h"

enum { MOST_RANKS = 4096 };

static const char STEP_TOLERANCE[] = "0.005um";

/* In µm. Single precision still resolves the least; the most is half of a platelet's thickness. */
static const double LEAST_CONTACT_RANGE = 0.01, MOST_CONTACT_RANGE = 0.5;

/* The state keeps the seed as a double. */
static const int64_t EXACT_INTEGERS = (int64_t)1 << 53;

const Option JOB_OPTIONS[] = {
    {"--for", OPTION_QUANTITY, "T", "how long to simulate", DIM_TIME, SIGN_NOT_NEGATIVE,
     .example = "20ms"},
    {"--until", OPTION_QUANTITY, "T", "or the simulated time to stop at", DIM_TIME,
     SIGN_NOT_NEGATIVE, .example = "60ms"},
    {"--stop-when", OPTION_CHOICE, "empty|steady",
     "end sooner, once the last cell has left an open vessel, or the flow and the shapes have "
     "stopped changing",
     .usual = "only at that time"},
    {"--estimate", OPTION_FLAG, NULL,
     "take a few steps, write no scene, and print the run's step, wall time, memory and output",
     .unrecorded = true},
    {"--ranks", OPTION_INTEGER, "N", "how many MPI ranks to start on this machine", .letter = 'n',
     .least = 1, .most = MOST_RANKS, .fallback = "1", .unrecorded = true},
    {"--dt", OPTION_QUANTITY, "auto|T", "the time step", DIM_TIME, SIGN_POSITIVE, .word = "auto",
     .fallback = "auto", .example = "0.5us"},
    {"--step-tolerance", OPTION_QUANTITY, "L",
     "the error in a cell's shape that eight automatic steps may make", DIM_LENGTH, SIGN_POSITIVE,
     .fallback = STEP_TOLERANCE},
    {"--every", OPTION_QUANTITY, "T", "record a frame at the start and this often", DIM_TIME,
     SIGN_POSITIVE, .usual = "only the last frame", .example = "0.1ms"},
    {"--fields-every", OPTION_QUANTITY, "T", "record the whole fluid at the start and this often",
     DIM_TIME, SIGN_POSITIVE, .usual = "only at the end", .example = "5ms"},
    {"--compact", OPTION_FLAG, NULL,
     "store the frames in single precision; the state to go on from stays exact"},
    {"--frame-sites", OPTION_INTEGER, "N", "do that with at most this many sites for each cell",
     .least = FEWEST_FRAME_SITES, .most = MOST_DATA_SITES, .usual = "all"},
    {"--scheme", OPTION_CHOICE, "euler|rk2", "the time scheme", .fallback = "euler"},
    {"--kernel", OPTION_CHOICE, "bspline|roma|cosine|composite|sharp",
     "the discrete delta function; sharp is bspline, with its filter even under --no-subgrid",
     .fallback = "bspline"},
    {"--solver", OPTION_CHOICE, "fft|pcg",
     "the linear solver: direct, or the paper's conjugate gradients", .fallback = "fft"},
    {"--tolerance", OPTION_QUANTITY, "N", "the relative residual at which pcg stops", DIM_NUMBER,
     SIGN_POSITIVE, .fallback = "1e-10"},
    {"--reference", OPTION_FLAG, NULL,
     "use the paper's explicit forces, from dense operators, with no guards or sub-grid terms"},
    {"--no-subgrid", OPTION_FLAG, NULL,
     "couple the cells to the fluid as the paper does, with its error of first order"},
    {"--guards", OPTION_SET, "all|none|NAME,NAME...",
     "the guards that may change the physics; only contact and volume do anything",
     .fallback = "all", .members = CHOICES_OF(GUARD_LIST)},
    {"--no-contact", OPTION_FLAG, NULL, "turn off the contact guard"},
    {"--contact-range", OPTION_QUANTITY, "L",
     "the gap at which two surfaces start to repel, from 0.01 to 0.5", DIM_LENGTH, SIGN_POSITIVE,
     .usual = "0.02um"},
    {"--seed", OPTION_INTEGER, "N",
     "the seed of the random numbers that make and break bonds, and that space the starts of "
     "blood-init settle",
     .most = INT64_MAX, .fallback = "1"},
    {"--stop-on-force", OPTION_FLAG, NULL,
     "exit with status 3 when the step is above sqrt(h density / largest force) / 4"},
    {"--checkpoint", OPTION_PATH, "FILE", "save the state here, and go on from it if it exists",
     .unrecorded = true},
    {"--checkpoint-every", OPTION_QUANTITY, "T", "the wall time between checkpoints", DIM_TIME,
     SIGN_NOT_NEGATIVE, .fallback = "10min", .unrecorded = true, .example = "30min"},
    {"--max-wall-time", OPTION_QUANTITY, "T", "save and exit with status 75 after this wall time",
     DIM_TIME, SIGN_POSITIVE, .usual = "no limit", .unrecorded = true, .example = "12h"},
    {"--timing", OPTION_FLAG, NULL, "print the cost of each stage on standard error",
     .unrecorded = true},
    {0},
};

static int choose_guards(const Args *args) {
    const int set = args_set(args, "--guards"), contact = 1 << GUARD_CONTACT;
    const bool chosen = args_given(args, "--guards");
    if (args_given(args, "--reference")) {
        REQUIRE(!chosen || set == NO_GUARDS, "--reference has no guards; leave out --guards");
        return NO_GUARDS;
    }
    if (!args_given(args, "--no-contact"))
        return set;
    REQUIRE(set == ALL_GUARDS || !(set & contact),
            "--guards names contact, which --no-contact turns off");
    return set & ~contact;
}

static void check_guards(const Args *args, const Method *method) {
    REQUIRE(!args_given(args, "--contact-range") || method_has_guard(method, GUARD_CONTACT),
            "--contact-range is for the contact guard, which is off");
    REQUIRE(method->contact_range >= LEAST_CONTACT_RANGE &&
                method->contact_range <= MOST_CONTACT_RANGE,
            "--contact-range %g um is outside the limits of %g to %g um", method->contact_range,
            LEAST_CONTACT_RANGE, MOST_CONTACT_RANGE);
    const int idle = method->guards & ~(1 << GUARD_CONTACT | 1 << GUARD_VOLUME);
    if (idle && method->guards != ALL_GUARDS && args_given(args, "--guards") &&
        !text_equal(args_text(args, "--guards"), "all") && ranks_is_root() &&
        !launch_started_this())
        note("the guards strain, aliasing, creases and kinks have no effect, on or off");
}

static void note_idle_options(const Args *args, const Method *method) {
    if (!ranks_is_root() || launch_started_this())
        return;
    if (method->kernel == KERNEL_SHARP && method->subgrid)
        note("--kernel sharp is the same as bspline, except with --no-subgrid");
    if (method->reference && args_given(args, "--no-subgrid"))
        note("--no-subgrid changes nothing, as --reference has no sub-grid terms");
}

Job job_begin(const Args *args) {
    stop_listen();
    memory_prefer_huge_pages();
    launch_join();
    timing_take_baseline();
    args_exclude(args, "--for", "--until");
    REQUIRE(args_given(args, "--for") || args_given(args, "--until"),
            "say how long to simulate, with --for T or --until T, such as --for 2ms");
    Job job = {
        .args = args,
        .method = {(Scheme)args_choice(args, "--scheme"), (Kernel)args_choice(args, "--kernel"),
                   args_given(args, "--reference"), choose_guards(args),
                   args_quantity_or(args, "--dt", 0),
                   args_choice(args, "--solver") == 1 ? args_quantity(args, "--tolerance") : 0,
                   args_quantity(args, "--step-tolerance"),
                   (double)(args_integer(args, "--seed") % EXACT_INTEGERS),
                   !args_given(args, "--no-subgrid") && !args_given(args, "--reference"),
                   args_quantity_or(args, "--contact-range", USUAL_CONTACT_RANGE)},
        .duration = args_quantity_or(args, "--for", NAN),
        .until = args_quantity_or(args, "--until", NAN),
        .every = args_quantity_or(args, "--every", 0),
        .fields_every = args_quantity_or(args, "--fields-every", 0),
        .input = args_input(args),
        .output = args_text(args, "--output"),
        .checkpoint = args_text(args, "--checkpoint"),
        .checkpoint_every = args_quantity(args, "--checkpoint-every") / 1e6,
        .max_wall_time = args_quantity_or(args, "--max-wall-time", INFINITY) / 1e6,
        .frame_sites = args_count_or(args, "--frame-sites",
                                     args_given(args, "--compact") ? MOST_DATA_SITES : 0),
        .stop_when = args_given(args, "--stop-when") ? (StopWhen)args_choice(args, "--stop-when")
                                                     : STOP_AT_END,
        .estimate = args_given(args, "--estimate"),
        .stop_on_force = args_given(args, "--stop-on-force"),
        .timing = args_given(args, "--timing"),
        .ranks = args_count_or(args, "--ranks", ranks_count()),
        .terminal = isatty(STDERR_FILENO),
    };
    check_guards(args, &job.method);
    note_idle_options(args, &job.method);
    REQUIRE(job.checkpoint || !args_given(args, "--checkpoint-every"),
            "--checkpoint-every is for --checkpoint FILE; without that, nothing is saved");
    REQUIRE(job.method.dt == 0 || !args_given(args, "--step-tolerance"),
            "--step-tolerance is for --dt auto");
    REQUIRE(job.method.tolerance > 0 || !args_given(args, "--tolerance"),
            "--tolerance is for --solver pcg");
    REQUIRE(job.method.tolerance == 0 ||
                (job.method.tolerance >= 1e-13 && job.method.tolerance <= 1e-2),
            "--tolerance %g is outside the limits of 1e-13 to 0.01", job.method.tolerance);
    REQUIRE(ranks_count() == 1 || job.ranks == ranks_count(),
            "-n %d disagrees with the %d ranks that the launcher started; leave -n out", job.ranks,
            ranks_count());
    copies_check(&job);
    if (job.estimate) {
        job.output = job.checkpoint = NULL;
        job.max_wall_time = INFINITY;
    }
    return job;
}

Job job_plain(const Args *args, const char *input, const char *output, double duration) {
    return (Job){
        .args = args,
        .method = {.guards = ALL_GUARDS,
                   .step_tolerance = units_parse(STEP_TOLERANCE, DIM_LENGTH, "--step-tolerance"),
                   .subgrid = true,
                   .contact_range = USUAL_CONTACT_RANGE},
        .duration = duration,
        .until = NAN,
        .input = input,
        .output = output,
        .max_wall_time = INFINITY,
        .stop_when = STOP_AT_END,
        .ranks = 1,
        .terminal = isatty(STDERR_FILENO)};
}
