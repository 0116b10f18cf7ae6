/* The control of the step: its bounds, its length, substeps, the checks, and rollback. */
#include "base/random.h"
#include "control/controller.h"
#include "control/schedule.h"
#include "control/step_length.h"
#include "control/substeps.h"
#include "in_memory.h"

static const StepBounds BOUNDS = {800, 12.5, 12.5 / 256};

/* No step is longer than asked, none is a sliver, and the last one ends on the target. */
static void steps_land_on_any_time(void) {
    Random random = random_start(1, "schedule");
    for (int trial = 0; trial < 200; trial++) {
        const double dt = exp(random_between(&random, -5, 5)),
                     start = random_between(&random, 0, 1e4),
                     steps =
                         trial % 2 ? random_between(&random, 1, 50) : 1 + random_index(&random, 50),
                     target = start + steps * dt;
        double time = start;
        for (int step = 0; step < ceil(steps); step++) {
            const double next = schedule_step(time, target, dt);
            CHECK_BETWEEN(next / dt, trial % 2 ? 0.5 : 1, 1);
            CHECK(schedule_lands(time, target, next) == (step == ceil(steps) - 1));
            time += next;
        }
        CHECK_NEAR(time, target, 1e-6 * dt);
    }
}

/* The promises of rbfib-method(7), in random channels with a flexible cell. */
static void bounds_keep_the_manuals_limits(void) {
    Random random = random_start(2, "bounds");
    Cell cell = capsule_of(1, 100);
    for (int trial = 0; trial < 200; trial++) {
        const double h = random_between(&random, 0.1, 1),
                     speed = exp(random_between(&random, -14, -2));
        Problem problem = {{{16, 40, 16}, h, 0, 1, random_between(&random, 1, 30), speed},
                           trial % 2,
                           .cells = &cell};
        problem.domain.wall_period = trial % 3 ? 0 : exp(random_between(&random, 5, 14));
        const double limit = fmin(fmin((trial % 2 ? 3 : 1) * fmin(0.5 * h, 0.01 * 40 * h) / speed,
                                       trial % 2 ? 1600 : 500),
                                  fmin(trial % 3 ? INFINITY : problem.domain.wall_period / 200,
                                       problem.domain.viscosity / square(speed)));
        const StepBounds bounds = step_bounds(&problem, &(Method){.subgrid = true}, (Peaks){0});
        CHECK_BETWEEN(bounds.longest / limit, 0.4, 1 + 1e-9);
        CHECK(bounds.shortest <= bounds.first && bounds.first <= bounds.longest);
    }
}

/* One cycle whose error, in tolerances, is (step / allowed)^2. Returns whether it was rejected. */
static bool take_cycle(State *state, double allowed) {
    const double error = square(state->step / allowed);
    if (step_length_rejects(error))
        step_length_shorten(state, &BOUNDS, error, state->step);
    else
        step_length_adapt(state, &BOUNDS, error, state->step);
    return step_length_rejects(error);
}

/* Whatever came before, it settles within the tolerance and no more than 2 / sqrt(0.8) times below
 * it, on the longest step over a power of two. */
static void step_settles_below_its_tolerance(void) {
    Random random = random_start(3, "length");
    State state = {.step = NAN};
    step_length_adopt(&state, &BOUNDS);
    CHECK(state.step == BOUNDS.first);
    for (int trial = 0; trial < 100; trial++) {
        const double allowed =
            exp(random_between(&random, log(BOUNDS.shortest), log(2 * BOUNDS.longest)));
        int rejected = 0;
        for (int cycle = 0; cycle < 60; cycle++)
            rejected += take_cycle(&state, allowed);
        CHECK_BETWEEN(state.step, fmin(allowed * sqrt(0.8) / 2, BOUNDS.longest),
                      fmin(allowed, BOUNDS.longest));
        CHECK(fmod(log2(BOUNDS.longest / state.step), 1) == 0);
        CHECK_BELOW(rejected, 5);
    }
}

/* The error is tiny at one step and far too large at twice that, so each doubling is in vain. */
static void failed_doublings_are_rare(void) {
    State state = {.step = 50};
    int rejected = 0;
    for (int cycle = 0; cycle < 2000; cycle++)
        rejected += take_cycle(&state, state.step > 50 ? 60 : 1e4);
    CHECK_BETWEEN(rejected, 2000.0 / 100, 2000.0 / 25);
}

static void run_until_substeps_end(State *state) {
    for (; state->substep_level > 0 && state->time < 1e7; state->time += state->step)
        substeps_coarsen(state, state->step);
    CHECK(state->substep_level == 0);
}

/* At each level some cycle ends with a step, where the run can be accepted. An instability that
 * returns at once keeps its substeps twice as long. */
static void substeps_shorten_and_recover(void) {
    for (int age = 0; age < LONGEST_CYCLE; age++) {
        State state = {.step = 10, .age = age};
        for (int level = 1; level <= MOST_SUBSTEP_LEVEL; level++) {
            const int before = substeps_count(&state);
            substeps_refine(&state, state.time, state.step, true);
            CHECK_BETWEEN((double)substeps_count(&state) / before, 1.5, 2);
            CHECK(state.rollback_step[level - 1] == state.step / substeps_count(&state));
            bool ends = false;
            for (int steps = 0; steps < LONGEST_CYCLE; steps++)
                ends |=
                    (state.age + steps * substeps_count(&state)) % substeps_in_cycle(&state) == 0;
            CHECK(ends);
        }
        run_until_substeps_end(&state);
        state.time += 1e5;
        for (int again = 0; again < 3; again++) {
            const double start = state.time;
            substeps_refine(&state, start, state.step, false);
            run_until_substeps_end(&state);
            CHECK_NEAR(state.time - start, 100 * exp2(again) * state.step, state.step);
        }
        state_free(&state);
    }
}

static Run *sheared_capsule(double dt) {
    Run *run = run_new((Domain){{16, 16, 16}, 0.5, 0, 1, 1.2, 0.004});
    Cell cell = capsule_of(2, 200);
    cell.viscosity_ratio = 5;
    run_add_cell(run, cell, matrix_diagonal(vec(1.1, 1 / 1.1, 1)), vec(4, 4, 4));
    run_start(run, dt);
    return run;
}

/* Shows the check four steps in which one site has these speeds, in spacings for each step. */
static Condition condition_after(const double speeds[4]) {
    const double dt = 10;
    Run *run = sheared_capsule(dt);
    Stability stability = stability_new(run->simulation);
    for (int step = 0; step < 4; step++) {
        run->simulation->cells.velocity[77] = vec(0, speeds[step] * 0.5 / dt, 0);
        stability_observe(&stability, run->simulation, dt);
    }
    const Diagnosis found = stability_check_motion(&stability, run->simulation, dt);
    CHECK((found.condition == HEALTHY) != (strstr(found.message, "oscillates") != NULL));
    stability_free(&stability);
    run_free(run);
    return found.condition;
}

static void only_an_oscillation_is_unstable(void) {
    CHECK(condition_after((double[]){0, 1, 2, 3}) == HEALTHY);
    CHECK(condition_after((double[]){0, 0, 1, 0}) == HEALTHY);
    CHECK(condition_after((double[]){0, 0.01, 0, 0.01}) == HEALTHY);
    CHECK(condition_after((double[]){0, 0.1, 0, 0.1}) == UNSTABLE);
    CHECK(condition_after((double[]){0, 1, 0, 1}) == DIVERGED);
    CHECK(condition_after((double[]){0, 0, 0, NAN}) == DIVERGED);
}

static void take_one_cycle(Controller *controller) {
    do
        CHECK(controller_step(controller, controller->end).condition == HEALTHY);
    while (!controller_can_accept(controller));
}

/* Each retry restores the accepted state with a shorter step, down to the last level of substeps. A
 * step that the user gave is never changed. */
static void retries_roll_back_and_then_end(void) {
    for (int given = 0; given < 2; given++) {
        Run *run = sheared_capsule(given * 10);
        const State *state = &run->simulation->state;
        Controller controller = controller_new(run->simulation, 1e6);
        controller_accept(&controller);
        take_one_cycle(&controller);
        controller_accept(&controller);
        const double time = state->time;
        const Vec position = state->position[5];
        double dt = controller_dt(&controller);
        for (take_one_cycle(&controller);
             controller_retry(&controller, &(Diagnosis){DIVERGED, "a test"});
             take_one_cycle(&controller)) {
            CHECK(state->time == time && vec_distance(state->position[5], position) == 0);
            CHECK_BELOW(controller_dt(&controller), 0.7 * dt);
            dt = controller_dt(&controller);
        }
        CHECK(given ? dt == 10 : state->substep_level == MOST_SUBSTEP_LEVEL);
        controller_free(&controller);
        run_free(run);
    }
}

/* Frames between long steps come from such trials. */
static void trial_leaves_no_trace(void) {
    Run *plain = sheared_capsule(10), *other = sheared_capsule(10);
    for (int step = 0; step < 3; step++) {
        run_steps(plain, 1);
        run_steps(other, 1);
        Trial trial = trial_begin(other->simulation);
        simulation_step(other->simulation, 3);
        Frame frame = run_frame(other);
        frame_free(&frame);
        trial_end(&trial, other->simulation, true);
    }
    const Cells *cells = &plain->simulation->cells;
    CHECK(vec_norm(cells->velocity[0]) > 0);
    for (int i = 0; i < cells->site_count; i++)
        CHECK(vec_distance(cells->position[i], other->simulation->cells.position[i]) == 0);
    run_free(plain);
    run_free(other);
}

int main(int argc, char **argv) {
    static const Case cases[] = {
        {"steps_land_on_any_time", steps_land_on_any_time},
        {"bounds_keep_the_manuals_limits", bounds_keep_the_manuals_limits},
        {"step_settles_below_its_tolerance", step_settles_below_its_tolerance},
        {"failed_doublings_are_rare", failed_doublings_are_rare},
        {"substeps_shorten_and_recover", substeps_shorten_and_recover},
        {"only_an_oscillation_is_unstable", only_an_oscillation_is_unstable},
        {"retries_roll_back_and_then_end", retries_roll_back_and_then_end},
        {"trial_leaves_no_trace", trial_leaves_no_trace}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
