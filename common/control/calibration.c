#include "control/calibration.h"

#include <lapacke.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "control/rollback.h"

/* A trial perturbs one opening's pressure by this fraction of the largest pressure. */
static const double PERTURBATION = 0.3;

/* The first step of a trial overcomes the fluid's inertia, and the second is measured. */
enum { PRESSURE_STEPS = 2 };

/* The upper limit on the measured ratio of the vessel's impedance to its pipe network's. */
static const double MOST_IMPEDANCE_RATIO = 1e6;

/* Takes trial steps with `extra` pressure at one opening, and sets the pressures' `errors`. Returns
 * the largest pressure's magnitude. */
static double try_pressure(Simulation *simulation, const Trial *start, double dt, int opening,
                           double extra, double *errors) {
    simulation->state.extra_pressure[opening] = extra;
    simulation->openings.on_trial = true;
    simulation_refresh(simulation, simulation->state.age == 0);
    simulation_prepare(simulation, false);
    for (int step = 0; step < PRESSURE_STEPS; step++)
        simulation_step(simulation, dt);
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
    if (openings == 0 || !isnan(state->impedance_ratio))
        return;
    CLEAR(state->extra_pressure, openings);
    state->impedance_ratio = 1;
    if (!problem_has_free_flows(simulation->problem))
        return;
    Trial start = trial_begin(simulation);
    calibrate_pressures(simulation, &start, dt);
    trial_end(&start, simulation, false);
}
