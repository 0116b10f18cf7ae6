#include "job/run.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/progress.h"
#include "base/text.h"
#include "cli/inputs.h"
#include "control/controller.h"
#include "job/checkpoint.h"
#include "job/end_notes.h"
#include "job/estimate.h"
#include "job/input.h"
#include "job/steady.h"
#include "job/stop.h"

typedef struct {
    const Job *job;
    Simulation *simulation;
    Controller controller;
    Recording recording;
    Progress progress;
    Steadiness steadiness; /* only for --stop-when steady */
    Pace pace;             /* only for --estimate */
    double began_at;       /* in simulated time */
    double next_checkpoint;
} Run;

static bool is_at_end(const Run *run) {
    return time_same(run->simulation->state.time, run->job->end);
}

static void hold_due(void *recording) {
    output_hold_due(recording);
}

/* Steps until the run can next be accepted, or until a check fails. */
static Diagnosis advance(Run *run) {
    Controller *controller = &run->controller;
    do {
        while (controller_preview(controller, output_next_time(&run->recording), hold_due,
                                  &run->recording))
            continue;
        const Diagnosis diagnosis = controller_step(controller, output_next_time(&run->recording));
        if (diagnosis.condition != HEALTHY)
            return diagnosis;
        output_hold_due(&run->recording);
    } while (!controller_can_accept(controller) && !is_at_end(run));
    return controller_can_accept(controller) ? (Diagnosis){HEALTHY}
                                             : controller_check_end(controller);
}

static const char *advice(const Method *method, Condition condition) {
    if (method->dt > 0 || condition == FORCE_LIMITED)
        return "try a smaller --dt";
    return (method_has_guard(method, GUARD_CONTACT) && method_has_guard(method, GUARD_VOLUME)) ||
                   method->reference
               ? "a finer grid may resolve it"
               : "a finer grid may resolve it, or the guards that are off";
}

/* By the end of a cycle a divergence may have spread everywhere, so the cycle is repeated to find
 * where it began. The frames so far are kept; if there are none, the last good state is written. */
static int give_up(Run *run, Diagnosis diagnosis) {
    Controller *controller = &run->controller;
    if (diagnosis.condition == DIVERGED) {
        controller_roll_back(controller);
        controller->checks_every_step = true;
        const Diagnosis first = advance(run);
        output_drop(&run->recording);
        diagnosis = first.condition == DIVERGED ? first : diagnosis;
    }
    char *message = text_format("unstable at %s, with a step of %s: %s; %s%s",
                                units_show_time(run->simulation->state.time).text,
                                units_show_time(controller_dt(controller)).text, diagnosis.message,
                                run->job->estimate ? "" : "the frames before it are kept; ",
                                advice(&run->job->method, diagnosis.condition));
    controller_roll_back(controller);
    if (run->recording.frames.next == 0)
        output_last(&run->recording);
    if (ranks_is_root())
        fail_print(message);
    free(message);
    return EXIT_UNSTABLE;
}

static int stop_early(Run *run) {
    const Job *job = run->job;
    if (job->checkpoint)
        checkpoint_write(&run->recording);
    else
        output_last(&run->recording);
    if (ranks_is_root())
        note("stopped at %s; %s", units_show_time(run->simulation->state.time).text,
             job->checkpoint ? "the same command goes on from there"
                             : "the output is a scene to go on from");
    return EXIT_STOPPED;
}

/* A file's slots are fixed when its run starts, and the next run adds more. */
static int stop_when_full(Run *run) {
    output_last(&run->recording);
    char *message = text_format(
        "at %s the vessel holds far more cells than its inlets explain, and the file has no room "
        "for another; it may be clogged. The output is a scene to go on from, with more room",
        units_show_time(run->simulation->state.time).text);
    if (ranks_is_root())
        fail_print(message);
    free(message);
    return EXIT_UNSTABLE;
}

static void show_progress(Run *run) {
    const double time = run->simulation->state.time, end = run->job->end;
    if (!progress_due(&run->progress) || time <= run->began_at)
        return;
    const ProgressMark now = {clock_seconds(), (time - run->began_at) / (end - run->began_at)};
    char *text = text_format("%.4g/%.4g ms, step %.3g us, %.3g s/ms", time / 1e3, end / 1e3,
                             controller_dt(&run->controller),
                             1e3 * progress_pace(&run->progress, now) / (end - run->began_at));
    progress_show(&run->progress, now, text);
    free(text);
}

/* Writes a checkpoint if one is due, and returns whether to stop. Clocks and signals differ among
 * the ranks, so the requests are combined over all of them. */
static bool poll_requests(Run *run) {
    const Job *job = run->job;
    double requests[2] = {stop_requested(job->max_wall_time),
                          job->checkpoint && clock_seconds() >= run->next_checkpoint};
    ranks_max(requests, 2);
    if (requests[1] > 0 && requests[0] == 0) {
        checkpoint_write(&run->recording);
        run->next_checkpoint = clock_seconds() + job->checkpoint_every;
    }
    if (ranks_is_root() && !job->estimate)
        show_progress(run);
    timing_charge(&run->simulation->timing, TIMER_OUTPUT);
    return requests[0] > 0;
}

static void accept(Run *run) {
    output_release(&run->recording);
    controller_accept(&run->controller);
}

static bool is_empty(const Problem *problem) {
    for (int c = 0; c < problem->cell_count; c++)
        if (problem->cells[c].identity != VACANT)
            return false;
    return true;
}

static bool meets_condition(Run *run) {
    const Simulation *simulation = run->simulation;
    return run->job->stop_when == STOP_WHEN_EMPTY
               ? is_empty(simulation->problem)
               : run->job->stop_when == STOP_WHEN_STEADY &&
                     controller_can_accept(&run->controller) &&
                     steady_is_reached(&run->steadiness, simulation);
}

static int finish(Run *run, bool is_met) {
    const StopWhen when = run->job->stop_when;
    const char *condition = when == STOP_WHEN_EMPTY ? "empty" : "steady";
    if (when != STOP_AT_END && ranks_is_root() && !run->job->estimate)
        note(is_met ? "%s at %s" : "not yet %s at the end, %s", condition,
             units_show_time(run->simulation->state.time).text);
    run->recording.is_finished = true;
    output_last(&run->recording);
    if (run->job->checkpoint)
        checkpoint_write(&run->recording);
    return EXIT_DONE;
}

/* `is_met` if a checkpoint has already met the condition to stop. */
static int run_to_end(Run *run, bool is_met) {
    output_hold_due(&run->recording);
    accept(run);
    while (!is_met && !is_at_end(run)) {
        const Diagnosis diagnosis = advance(run);
        if (diagnosis.condition != HEALTHY) {
            output_drop(&run->recording);
            if (!controller_retry(&run->controller, &diagnosis))
                return give_up(run, diagnosis);
            continue;
        }
        accept(run);
        is_met = meets_condition(run);
        if (is_met || is_at_end(run))
            break;
        if (run->simulation->exchange.is_full)
            return stop_when_full(run);
        if (poll_requests(run))
            return stop_early(run);
        if (run->job->estimate && estimate_observe(&run->pace, run->simulation->state.time,
                                                   controller_dt(&run->controller)))
            break;
    }
    return finish(run, is_met);
}

/* An estimate's own output has the run's frames, whose cost counts, but no room for its fields. */
static Job job_to_record(const Job *job) {
    Job recorded = *job;
    recorded.fields_every = job->estimate ? 0 : job->fields_every;
    return recorded;
}

static void write_estimate(const Run *run, double start) {
    const Problem *problem = run->simulation->problem;
    OutputFile planned = run->recording.file;
    planned.fields = schedule_new(start, run->job->fields_every, run->job->end);
    if (problem->feed.count > 0 && ranks_is_root())
        note("this is the pace with the cells that the vessel holds now; it slows as the vessel "
             "fills");
    estimate_write(&run->pace, run->job, run->simulation->state.time,
                   controller_dt(&run->controller), output_file_bytes(&planned));
}

int BY_PRECISION(run_single, run_double)(const Job *job, Reader *reader) {
    const double start = reader->scene.frame.time;
    JobInput input;
    job_input_load(&input, job, reader);
    const bool resumed = input.resumed;
    OperatorCache *cache = inputs_operators(job->args);
    Simulation *simulation =
        simulation_new(&reader->scene, reader, &input.partition, &job->method, cache);
    simulation->watch_force = job->stop_on_force;
    if (!resumed) {
        inputs_add_history(job->args, &reader->scene);
        simulation_restart_clocks(simulation, true);
    }
    Run run = {job, simulation, controller_new(simulation, job->end)};
    stop_catch_signals();
    const Job recorded = job_to_record(job);
    run.recording = output_open(&recorded, &input.key, simulation, &reader->scene, start, resumed);
    run.progress = progress_start(job->terminal);
    run.began_at = simulation->state.time;
    run.next_checkpoint = clock_seconds() + job->checkpoint_every;
    run.pace = estimate_start(run.began_at);
    if (job->stop_when == STOP_WHEN_STEADY)
        run.steadiness = steady_new(simulation);
    timing_start(&simulation->timing, stop_seconds_running());

    const int status = run_to_end(&run, job->stop_when != STOP_AT_END && resumed &&
                                            reader->finished && !is_at_end(&run));

    progress_finish(&run.progress);
    output_close(&run.recording);
    stop_release_signals();
    timing_charge(&simulation->timing, TIMER_OUTPUT);
    if (job->estimate && status == EXIT_DONE)
        write_estimate(&run, start);
    else if (status != EXIT_UNSTABLE)
        end_notes_threats(simulation);
    if (job->timing)
        end_notes_timing(simulation);
    steady_free(&run.steadiness);
    controller_free(&run.controller);
    simulation_free(simulation);
    operator_cache_close(cache);
    partition_free(&input.partition);
    return status;
}
