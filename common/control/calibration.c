#include "control/calibration.h"

#include <lapacke.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "control/rollback.h"
#include "fluid/means.h"

/* A trial perturbs one opening's pressure by this fraction of the largest pressure. */
static const double PERTURBATION = 0.3;

/* The first step of a trial overcomes the fluid's inertia, and the second is measured. */
enum { PRESSURE_STEPS = 2 };

/* The upper limit on the measured ratio of the vessel's impedance to its pipe network's. */
static const double MOST_IMPEDANCE_RATIO = 1e6;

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

/* Takes trial steps with `extra` pressure at one opening, and sets the pressures' `errors`. Returns
 * the largest pressure's magnitude. */
static double try_pressure(Simulation *simulation, const Trial *start, double dt, int opening,
                           double extra, double *errors) {
    simulation->state.extra_pressure[opening] = extra;
    simulation->openings.on_trial = true;
    take_steps(simulation, PRESSURE_STEPS, dt);
    simulation->openings.on_trial = false;
    const double largest =
        opening_flows_pressure_errors(&simulation->openings, &simulation->state, errors);
    trial_restart(start, simulation);
    return largest;
}

/* The pressures' errors are linear in the extra pressures. Only differences matter, so one extra
 * pressure stays at 0. If the vessel resists more than its pipe network, the impedance ratio scales
 * them up, or the feedback would overshoot. */
static void calibrate_pressures(Simulation *simulation, const Trial *start, double dt) {
    const Problem *problem = simulation->problem;
    const ptrdiff_t count = problem->opening_count;
    double *errors = NEW(double, count), *jacobian = NEW(double, count *count);
    const double perturbation = PERTURBATION * try_pressure(simulation, start, dt, 0, 0, errors);
    double largest_norm = 0, given = 0;
    for (ptrdiff_t j = 0; j < count; j++) {
        double *column = jacobian + j * count;
        const bool is_free = !problem->openings[j].holds_flow && given > 0 && perturbation > 0;
        given += !problem->openings[j].holds_flow;
        if (is_free)
            try_pressure(simulation, start, dt, (int)j, perturbation, column);
        for (ptrdiff_t k = 0; is_free && k < count; k++)
            column[k] = (errors[k] - column[k]) / perturbation;
        double norm = 0;
        for (ptrdiff_t k = 0; k < count; k++)
            norm += fabs(column[k]);
        largest_norm = fmax(largest_norm, norm);
        column[j] = is_free ? column[j] : 1;
    }
    int *pivots = NEW(int, count);
    const bool solved = LAPACKE_dgesv_work(LAPACK_COL_MAJOR, (int)count, 1, jacobian, (int)count,
                                           pivots, errors, (int)count) == 0;
    /* If the pipe network were exact, each free column would be a unit vector less its mean. */
    const double ratio = simulation->state.impedance_ratio =
        clamp(largest_norm / (2 - 2 / given), 1, MOST_IMPEDANCE_RATIO);
    for (int k = 0; k < count; k++) {
        const double pressure =
            opening_given_pressure(&problem->openings[k], simulation->state.time);
        simulation->state.extra_pressure[k] =
            ratio * (pressure + (solved && isfinite(errors[k]) ? errors[k] : 0)) - pressure;
    }
    FREE_ALL(errors, jacobian, pivots);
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
