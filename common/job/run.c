#include "job/run.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/text.h"
#include "cli/inputs.h"
#include "control/rollback.h"
#include "control/stability.h"
#include "control/step_control.h"
#include "control/timestep.h"
#include "job/checkpoint.h"
#include "job/progress.h"
#include "job/stop.h"
#include "job/summary.h"

/* An oscillation reverses within this many steps. */
enum { STEPS_OBSERVED = 4 };

/* Unease that may be physical earns no more caution than this. */
enum { MOST_CAUTION_WHEN_UNEASY = 2 };

/* A run goes in legs: to the end of a cycle of steps, or to a frame. After each it is checked, and
 * if it is well, that is where it may be recorded, or later taken back to. It is saved or stopped
 * only between cycles, where it carries nothing that a checkpoint lacks. */
typedef struct {
    const Job *job;
    Simulation *simulation;
    Recording recording;
    State *state;
    Stability stability;
    Rollback rollback;
    Progress progress;
    double longest_step, next_checkpoint;
    bool refreshed; /* the derivatives are those of the base */
} Run;

static bool is_automatic(const Run *run) {
    return run->job->method.dt == 0;
}

static double present_step(const Run *run) {
    return pace_step(run->state, run->longest_step);
}

static void prepare_leg(Run *run) {
    const bool renewed = run->state->age == 0;
    if (renewed)
        stability_forget(&run->stability);
    if (!run->refreshed)
        simulation_refresh(run->simulation, renewed);
    if (renewed || !run->refreshed)
        simulation_guard(run->simulation, renewed ? pace_cycle(run->state) * present_step(run) : 0);
    run->refreshed = true;
}

static Diagnosis worse_of(Diagnosis first, Diagnosis second) {
    return second.condition > first.condition ? second : first;
}

/* At the end of a cycle, this renews the base. */
static Diagnosis check_leg(Run *run, double step) {
    Simulation *simulation = run->simulation;
    Diagnosis so_far = stability_check_motion(&run->stability, simulation, step);
    so_far = worse_of(so_far, stability_check_volumes(simulation));
    so_far = worse_of(so_far, stability_check_guards(simulation));
    timing_charge(&simulation->timing, STAGE_CONTROL);
    if (so_far.condition == BROKEN || run->state->age > 0)
        return so_far;
    simulation_refresh(simulation, true);
    return worse_of(so_far, stability_check_membranes(simulation));
}

/* If it is `wary`, the leg is checked at every step, and ends at the first trouble. */
static Diagnosis travel_leg(Run *run, bool wary) {
    Simulation *simulation = run->simulation;
    const double target = output_next_time(&run->recording);
    const double nominal = present_step(run);
    const int cycle = pace_cycle(run->state);
    simulation_tune(simulation, nominal);
    prepare_leg(run);
    do {
        const double dt = schedule_step(simulation->state.time, target, nominal);
        const int steps_left =
            (int)fmin(cycle - run->state->age, round((target - simulation->state.time) / dt));
        const bool arrives = target - simulation->state.time < 1.5 * dt;
        simulation_step(simulation, dt, ldexp(dt, run->state->cuts));
        if (arrives)
            simulation->state.time = target;
        if (wary || steps_left <= STEPS_OBSERVED)
            stability_observe(&run->stability, simulation, dt);
        else
            stability_forget(&run->stability);
        const Diagnosis early = wary ? stability_check_motion(&run->stability, simulation, nominal)
                                : run->job->stop_on_force ? stability_check_force(simulation, dt)
                                                          : (Diagnosis){HEALTHY};
        if (early.condition >= BROKEN)
            return early;
        run->state->age = run->state->age + 1 < cycle ? run->state->age + 1 : 0;
        timing_charge(&simulation->timing, STAGE_CONTROL);
    } while (run->state->age > 0 && simulation->state.time < target);

    return check_leg(run, nominal);
}

static void go_back(Run *run) {
    rollback_restore(&run->rollback, run->state);
    stability_forget(&run->stability);
    run->refreshed = false;
}

static bool should_retry(const Run *run, Condition condition) {
    const int most = condition == UNEASY ? MOST_CAUTION_WHEN_UNEASY : MOST_CAUTION;
    return condition != HEALTHY && condition != FORBIDDEN && is_automatic(run) &&
           run->state->cuts < most;
}

static void retry(Run *run, const Diagnosis *diagnosis) {
    const double noticed = run->simulation->state.time;
    go_back(run);
    pace_slow_down(run->state, noticed, run->longest_step);
    rollback_save(&run->rollback, run->state);
    if (ranks_is_root())
        note("at %s, %s; going back to %s with a step of %s", units_show_time(noticed).text,
             diagnosis->account, units_show_time(run->simulation->state.time).text,
             units_show_time(present_step(run)).text);
}

static void ease(Run *run, Condition condition) {
    const double time = run->simulation->state.time;
    if (condition == TROUBLED ||
        (condition == UNEASY && run->state->cuts <= MOST_CAUTION_WHEN_UNEASY))
        pace_hold(run->state, time);
    else if (run->state->age == 0 && pace_ease(run->state, time) && run->state->cuts == 0 &&
             ranks_is_root())
        note("at %s, the step is %s again", units_show_time(time).text,
             units_show_time(present_step(run)).text);
}

/* By the end of a leg a failure may have spread everywhere, so the leg is taken again to see where
 * it began. The frames so far stay; if there are none, the last good state is one. */
static int give_up(Run *run, Diagnosis diagnosis) {
    if (diagnosis.condition == BROKEN) {
        go_back(run);
        const Diagnosis first = travel_leg(run, true);
        diagnosis = first.condition == BROKEN ? first : diagnosis;
    }
    char *message =
        text_format("unstable at %s, with a step of %s: %s; the frames before it are kept%s",
                    units_show_time(run->simulation->state.time).text,
                    units_show_time(present_step(run)).text, diagnosis.account,
                    is_automatic(run) ? "; a finer grid may resolve it" : "; try a smaller --dt");
    go_back(run);
    summary_note_guards(run->simulation);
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

/* Clocks and signals differ among the ranks, so they agree on what to do. Returns whether to stop.
 */
static bool attend(Run *run) {
    const Job *job = run->job;
    double wishes[2] = {stop_requested(job->max_wall_time),
                        job->checkpoint && clock_seconds() >= run->next_checkpoint};
    ranks_max(wishes, 2);
    if (wishes[1] > 0 && wishes[0] == 0) {
        checkpoint_write(&run->recording);
        run->next_checkpoint = clock_seconds() + job->checkpoint_every;
    }
    if (ranks_is_root())
        progress_update(&run->progress, run->simulation->state.time, present_step(run));
    return wishes[0] > 0;
}

static int run_to_end(Run *run) {
    Simulation *simulation = run->simulation;
    output_due(&run->recording);
    rollback_save(&run->rollback, run->state);
    while (!time_same(simulation->state.time, run->job->end)) {
        timing_charge(&simulation->timing, STAGE_OUTPUT);
        const Diagnosis diagnosis = travel_leg(run, false);
        if (should_retry(run, diagnosis.condition)) {
            retry(run, &diagnosis);
            continue;
        }
        if (diagnosis.condition >= BROKEN)
            return give_up(run, diagnosis);
        ease(run, diagnosis.condition);
        rollback_save(&run->rollback, run->state);
        timing_charge(&simulation->timing, STAGE_CONTROL);
        output_due(&run->recording);
        if (run->state->age == 0 && !time_same(simulation->state.time, run->job->end) &&
            attend(run))
            return stop_early(run);
    }
    output_last(&run->recording);
    if (run->job->checkpoint)
        checkpoint_write(&run->recording);
    return EXIT_DONE;
}

int BY_PRECISION(run_single, run_double)(const Job *job, Reader *reader) {
    const double start = reader->scene.frame.time;
    const RunKey key = run_key_new(job, reader);
    const bool resumed = checkpoint_resume(job, &key, reader);
    Scene *scene = &reader->scene;
    OperatorCache *cache = inputs_operators(job->args);
    Simulation *simulation = simulation_new(reader, &job->method, cache);
    if (!resumed) {
        char *line = args_history(job->args);
        scene_add_history(scene, line);
        free(line);
        simulation_restart_clocks(simulation, true);
    }
    Run run = {job, simulation, .state = &simulation->state};
    simulation->watch_force = job->stop_on_force;
    run.longest_step =
        is_automatic(&run) ? timestep_longest(&scene->problem, &job->method) : job->method.dt;
    if (!is_automatic(&run))
        run.state->cuts = 0;
    simulation_tune(simulation, present_step(&run));
    run.stability = stability_new(simulation);
    stop_catch_signals();
    run.recording = output_open(job, &key, simulation, scene, start, resumed);
    run.progress = progress_start(run.state->time, job->end, job->terminal);
    run.next_checkpoint = clock_seconds() + job->checkpoint_every;
    timing_start(&simulation->timing, stop_seconds_running());

    const int status = run_to_end(&run);

    progress_finish(&run.progress);
    if (status != EXIT_UNSTABLE)
        summary_note_guards(simulation);
    output_close(&run.recording);
    stop_release_signals();
    timing_charge(&simulation->timing, STAGE_OUTPUT);

    if (job->timing)
        summary_print_timing(simulation);
    rollback_free(&run.rollback);
    stability_free(&run.stability);
    simulation_free(simulation);
    operator_cache_close(cache);
    return status;
}
