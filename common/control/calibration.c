#include "control/calibration.h"

#include <lapacke.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "control/rollback.h"
#include "fluid/means.h"

/* A trial changes one pressure by this share of the largest. */
static const double NUDGE = 0.3;

/* The first step of a trial takes up the fluid's inertia, and the second is measured. */
enum { PRESSURE_STEPS = 2 };

static void take_steps(Simulation *simulation, int count, double dt) {
    simulation_refresh(simulation, simulation->state.age == 0);
    simulation_prepare(simulation, false);
    for (int step = 0; step < count; step++)
        simulation_step(simulation, dt);
}

static void calibrate_drive(Simulation *simulation, const Trial *start, double dt) {
    Drive *drive = &simulation->drive;
    DriveTrials trials = drive_plan_trials(drive, &simulation->state, dt);
    for (int k = 0; k < 2; k++) {
        drive->trial = trials.gradient[k];
        take_steps(simulation, 1, dt);
        trials.flow[k] = means_flow_rate(simulation->fluid);
        trial_restart(start, simulation);
    }
    drive->trial = NAN;
    drive_calibrate(drive, &simulation->state, dt, &trials);
}

/* With this much extra pressure at one opening. Returns the largest pressure. */
static double try_pressure(Simulation *simulation, const Trial *start, double dt, int opening,
                           double extra, double *misses) {
    simulation->state.extra_pressure[opening] = extra;
    simulation->openings.on_trial = true;
    take_steps(simulation, PRESSURE_STEPS, dt);
    simulation->openings.on_trial = false;
    const double largest = opening_flows_misses(&simulation->openings, &simulation->state, misses);
    trial_restart(start, simulation);
    return largest;
}

/* The misses are linear in the extra pressures. Only their differences count, so one stays at 0.
 * Where the vessel resists more than its conduits, they are scaled up, or the steering would
 * overshoot. */
static void calibrate_pressures(Simulation *simulation, const Trial *start, double dt) {
    const Problem *problem = simulation->problem;
    const ptrdiff_t count = problem->opening_count;
    double *misses = NEW(double, count), *slopes = NEW(double, count *count);
    const double nudge = NUDGE * try_pressure(simulation, start, dt, 0, 0, misses);
    double steepest = 0, given = 0;
    for (ptrdiff_t j = 0; j < count; j++) {
        double *column = slopes + j * count;
        const bool is_free = !problem->openings[j].holds_flow && given > 0 && nudge > 0;
        given += !problem->openings[j].holds_flow;
        if (is_free)
            try_pressure(simulation, start, dt, (int)j, nudge, column);
        for (ptrdiff_t k = 0; is_free && k < count; k++)
            column[k] = (misses[k] - column[k]) / nudge;
        double size = 0;
        for (ptrdiff_t k = 0; k < count; k++)
            size += fabs(column[k]);
        steepest = fmax(steepest, size);
        column[j] = is_free ? column[j] : 1;
    }
    int *pivots = NEW(int, count);
    const bool solved = LAPACKE_dgesv_work(LAPACK_COL_MAJOR, (int)count, 1, slopes, (int)count,
                                           pivots, misses, (int)count) == 0;
    /* Exact conduits would have slopes of 1 less their mean. */
    const double ratio = simulation->state.impedance_ratio =
        clamp(steepest / (2 - 2 / given), 1, 1e6);
    for (int k = 0; k < count; k++) {
        const double pressure =
            opening_given_pressure(&problem->openings[k], simulation->state.time);
        simulation->state.extra_pressure[k] =
            ratio * (pressure + (solved && isfinite(misses[k]) ? misses[k] : 0)) - pressure;
    }
    FREE_ALL(misses, slopes, pivots);
}

void calibration_run(Simulation *simulation, double dt) {
    State *state = &simulation->state;
    const int openings = simulation->problem->opening_count;
    const bool unknown = openings > 0 && isnan(state->impedance_ratio);
    if (unknown) {
        CLEAR(state->extra_pressure, openings);
        state->impedance_ratio = 1;
    }
    const bool of_pressures = unknown && problem_has_free_flows(simulation->problem);
    if (!of_pressures && !drive_needs_trials(&simulation->drive, state))
        return;
    Trial start = trial_begin(simulation);
    if (of_pressures)
        calibrate_pressures(simulation, &start, dt);
    else
        calibrate_drive(simulation, &start, dt);
    trial_end(&start, simulation, false);
}
