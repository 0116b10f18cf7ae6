#include "control/controller.h"

#include "base/fail.h"
#include "base/numbers.h"
#include "base/units.h"
#include "control/calibration.h"
#include "control/schedule.h"
#include "control/step_length.h"
#include "control/substeps.h"
#include "step/step_error.h"

/* Three velocities show one reversal, and an oscillation has two in a row. */
enum { STEPS_OBSERVED = 4 };

/* Steps whose ratio is within this count as equal, to allow for rounding. */
static const double TIE = 1 + 1e-9;

static const Diagnosis NO_FAULT = {HEALTHY};

static bool is_automatic(const Controller *self) {
    return self->simulation->method.dt == 0;
}

static bool step_may_change(const Controller *self) {
    return self->bounds.shortest < self->bounds.longest;
}

static double full_step(const Controller *self) {
    return is_automatic(self) ? self->simulation->state.step : self->simulation->method.dt;
}

static bool is_long(const Controller *self, double dt) {
    return is_automatic(self) && dt > self->bounds.first;
}

static void tune(const Controller *self) {
    simulation_tune(self->simulation, controller_dt(self));
}

static void note_if_bonds_lag(double dt, double longest) {
    if (dt > longest * TIE && ranks_is_root())
        note("--dt %s is longer than the %s that these bonds need, so bound cells will not roll "
             "at the right speed",
             units_show_time(dt).text, units_show_time(longest).text);
}

Controller controller_new(Simulation *simulation, double end) {
    State *state = &simulation->state;
    const Peaks peaks = inflows_peaks(simulation->network);
    Controller self = {simulation, .end = end, .stability = stability_new(simulation)};
    if (is_automatic(&self)) {
        self.bounds = step_bounds(simulation->problem, &simulation->method, peaks);
        step_length_adopt(state, &self.bounds);
    } else {
        state->step = NAN;
        note_if_bonds_lag(simulation->method.dt, step_bounds_for_bonds(simulation->problem, peaks));
    }
    substeps_adopt(state, is_automatic(&self));
    tune(&self);
    calibration_run(simulation, controller_dt(&self));
    return self;
}

void controller_free(Controller *controller) {
    rollback_free(&controller->accepted);
    stability_free(&controller->stability);
}

double controller_dt(const Controller *controller) {
    return full_step(controller) / substeps_count(&controller->simulation->state);
}

static bool can_subdivide(const Controller *self, Condition condition) {
    return is_automatic(self) && condition != FORCE_LIMITED &&
           self->simulation->state.substep_level < MOST_SUBSTEP_LEVEL;
}

static Diagnosis worse_of(Diagnosis first, Diagnosis second) {
    return second.condition > first.condition ? second : first;
}

/* A warning may have a physical cause, so it is kept for a note and the run continues. */
static Diagnosis tolerate(Controller *self, Diagnosis diagnosis) {
    if (diagnosis.condition != WARNING)
        return diagnosis;
    self->warning = worse_of(self->warning, diagnosis);
    return NO_FAULT;
}

static Diagnosis check_error(Controller *self) {
    const Simulation *simulation = self->simulation;
    if (!step_may_change(self))
        return NO_FAULT;
    self->error = step_error_largest(&simulation->state) / simulation->method.step_tolerance;
    if (!step_length_rejects(self->error))
        return NO_FAULT;
    if (step_length_can_fall(&simulation->state, &self->bounds))
        return (Diagnosis){INEXACT};
    self->warning =
        worse_of(self->warning,
                 (Diagnosis){WARNING, "even the shortest automatic step misses --step-tolerance"});
    return NO_FAULT;
}

/* At the end of a cycle, this also does the next refresh. */
static Diagnosis check(Controller *self) {
    Simulation *simulation = self->simulation;
    Diagnosis so_far = stability_check_motion(&self->stability, simulation, controller_dt(self));
    so_far = worse_of(so_far, stability_check_volumes(simulation));
    so_far = worse_of(so_far, stability_check_rigid(simulation));
    so_far = worse_of(so_far, stability_check_solves(simulation));
    so_far = worse_of(so_far, stability_check_contact(simulation));
    timing_charge(&simulation->timing, TIMER_CONTROL);
    if (so_far.condition != DIVERGED && simulation->state.age == 0) {
        simulation_refresh(simulation, true);
        so_far = worse_of(so_far, stability_check_membranes(simulation));
    }
    so_far = tolerate(self, so_far);
    return simulation->state.age == 0 ? worse_of(so_far, check_error(self)) : so_far;
}

static void prepare(Controller *self) {
    Simulation *simulation = self->simulation;
    const bool starts_cycle = simulation->state.age == 0;
    if (starts_cycle)
        stability_forget(&self->stability);
    for (int m = 0; starts_cycle && m < simulation->cells.count; m++)
        simulation->state.cycle_error[m] = 0;
    if (starts_cycle || !self->prepared || !simulation->refreshed) {
        if (!simulation->refreshed)
            simulation_refresh(simulation, starts_cycle);
        simulation_prepare(simulation, starts_cycle);
    }
    self->prepared = true;
}

/* Only the last steps before a check are observed. If substeps are not available, the end of the
 * run has a check too. */
static void observe(Controller *self, double dt) {
    const State *state = &self->simulation->state;
    const bool ends =
        !can_subdivide(self, UNSTABLE) && self->end - state->time < STEPS_OBSERVED * dt;
    if (self->checks_every_step || ends || substeps_in_cycle(state) - state->age <= STEPS_OBSERVED)
        stability_observe(&self->stability, self->simulation, dt);
    else
        stability_forget(&self->stability);
}

static Diagnosis check_step(Controller *self, double dt) {
    Simulation *simulation = self->simulation;
    const Diagnosis found =
        self->checks_every_step
            ? stability_check_motion(&self->stability, simulation, controller_dt(self))
        : simulation->watch_force ? stability_check_force(simulation, dt)
                                  : NO_FAULT;
    timing_charge(&simulation->timing, TIMER_CONTROL);
    return found.condition >= DIVERGED  ? found
           : simulation->state.age == 0 ? check(self)
                                        : NO_FAULT;
}

/* Just after the step doubles, the time left may be an odd number of half steps. */
static double next_step(const Controller *self, double target) {
    const double time = self->simulation->state.time, step = full_step(self);
    if (!step_may_change(self))
        return schedule_step(time, target, step);
    return schedule_step_or_half(time, is_long(self, step) ? self->end : target, step);
}

bool controller_preview(Controller *controller, double time, void (*callback)(void *context),
                        void *context) {
    Simulation *simulation = controller->simulation;
    State *state = &simulation->state;
    const double step = next_step(controller, time);
    if (!is_long(controller, full_step(controller)) || time > state->time + step ||
        schedule_lands(state->time, time, step))
        return false;
    tune(controller);
    Trial trial = trial_begin(simulation);
    prepare(controller);
    simulation_step(simulation, time - state->time);
    state->time = time;
    callback(context);
    trial_end(&trial, simulation, true);
    /* The previewed frame has counted the guards' times so far. */
    simulation_restart_clocks(simulation, false);
    controller->prepared = false;
    return true;
}

Diagnosis controller_step(Controller *controller, double target) {
    Simulation *simulation = controller->simulation;
    State *state = &simulation->state;
    const double step = controller->taken = next_step(controller, target);
    const double arrival = schedule_lands(state->time, target, step) ? target : state->time + step;
    const int substeps = substeps_count(state);
    const double dt = step / substeps;
    tune(controller);
    Diagnosis diagnosis = NO_FAULT;
    for (int substep = 1; substep <= substeps && diagnosis.condition == HEALTHY; substep++) {
        prepare(controller);
        simulation_step(simulation, dt);
        state->time = substep == substeps ? arrival : state->time;
        observe(controller, dt);
        state->age = (state->age + 1) % substeps_in_cycle(state);
        diagnosis = check_step(controller, dt);
    }
    return diagnosis;
}

/* A longer run would be checked a few steps later, and might roll back to before this run's end. So
 * this run takes those steps too, as trial steps. */
static Diagnosis look_ahead(Controller *self) {
    Simulation *simulation = self->simulation;
    const Diagnosis warning = self->warning;
    const bool watch_force = simulation->watch_force;
    Trial trial = trial_begin(simulation);
    simulation->watch_force = false;
    const double last = self->end;
    Diagnosis diagnosis = NO_FAULT;
    while (diagnosis.condition == HEALTHY && !controller_can_accept(self)) {
        self->end = simulation->state.time + full_step(self);
        diagnosis = controller_step(self, self->end);
    }
    self->end = last;
    self->prepared = simulation->refreshed = false;
    self->warning = warning;
    simulation->watch_force = watch_force;
    trial_end(&trial, simulation, diagnosis.condition == HEALTHY);
    return diagnosis;
}

Diagnosis controller_check_end(Controller *controller) {
    return can_subdivide(controller, UNSTABLE) ? look_ahead(controller) : check(controller);
}

static void adapt(Controller *self) {
    State *state = &self->simulation->state;
    if (step_may_change(self))
        step_length_adapt(state, &self->bounds, self->error, self->taken);
    if (substeps_coarsen(state, full_step(self)) && state->substep_level == 0 && ranks_is_root())
        note("at %s, the step is %s again", units_show_time(state->time).text,
             units_show_time(full_step(self)).text);
}

void controller_accept(Controller *controller) {
    State *state = &controller->simulation->state;
    const ShortText now = units_show_time(state->time);
    if (controller->warning.condition == WARNING && !controller->warning_shown && ranks_is_root())
        note("before %s, %s; the run goes on, but check its result there", now.text,
             controller->warning.message);
    controller->warning_shown = controller->warning.condition == WARNING;
    if (controller->accepted.bytes && controller_can_accept(controller) &&
        !controller->tearing_shown)
        controller->tearing_shown = stability_note_tearing(controller->simulation);
    if (controller->accepted.bytes && controller_can_accept(controller) && !controller->fold_shown)
        controller->fold_shown = stability_note_folds(controller->simulation);
    if (controller->accepted.bytes && controller_can_accept(controller) && is_automatic(controller))
        adapt(controller);
    if (controller_can_accept(controller) && simulation_migrate(controller->simulation))
        stability_fit(&controller->stability, controller->simulation);
    rollback_save(&controller->accepted, state);
    controller->accepted_at = state->time;
    timing_charge(&controller->simulation->timing, TIMER_CONTROL);
}

void controller_roll_back(Controller *controller) {
    controller->simulation->timing.simulated -=
        controller->simulation->state.time - controller->accepted_at;
    rollback_restore(&controller->accepted, &controller->simulation->state);
    stability_forget(&controller->stability);
    simulation_forget_failures(controller->simulation);
    controller->simulation->refreshed = false;
    controller->warning = controller->warning_shown ? controller->warning : NO_FAULT;
}

bool controller_retry(Controller *controller, const Diagnosis *diagnosis) {
    State *state = &controller->simulation->state;
    const double noticed = state->time;
    const bool shortens =
        diagnosis->condition == INEXACT ||
        (diagnosis->condition != FORCE_LIMITED && is_long(controller, full_step(controller)));
    if (!shortens && !can_subdivide(controller, diagnosis->condition))
        return false;
    controller_roll_back(controller);
    if (shortens)
        step_length_shorten(state, &controller->bounds, controller->error, controller->taken);
    else
        substeps_refine(state, noticed, full_step(controller),
                        problem_has_forks(controller->simulation->problem));
    rollback_save(&controller->accepted, state);
    controller->simulation->timing.rejected += shortens;
    if (!shortens && ranks_is_root())
        note("at %s, %s; going back to %s with a step of %s", units_show_time(noticed).text,
             diagnosis->message, units_show_time(state->time).text,
             units_show_time(controller_dt(controller)).text);
    return true;
}
