#include "openings/inflows.h"

#include <lapacke.h>
#include <stddef.h>
#include <stdlib.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/units.h"

/* The fraction by which given flow rates may fail to cancel, since users type rounded numbers. */
static const double ROUNDING = 1e-3;

/* The mean flows must cancel, and so must the flows at any time, which is tried at uneven phases of
 * two periods of each pulse. */
void inflows_check(const Problem *problem) {
    enum { TRIES = 200 };
    const Opening *first = problem->openings, *end = first + problem->opening_count;
    double sum = 0, size = 0;
    for (const Opening *o = first; o < end; o++) {
        if (!o->holds_flow)
            return;
        sum += o->flow_rate;
        size += fabs(o->flow_rate) / 2;
    }
    REQUIRE(fabs(sum) <= ROUNDING * size,
            "every opening has a flow rate, and they sum to %.4g um3/s, not 0; an outlet's is "
            "negative, or give one a --pressure",
            sum * IN_PER_S);
    for (const Opening *o = first; o < end; o++)
        for (int k = 0; k < TRIES && pulse_varies(&o->pulse); k++) {
            const double time = 2 * fmod(0.618034 * k, 1) * o->pulse.period;
            double excess = -sum;
            for (const Opening *other = first; other < end; other++)
                excess += other->flow_rate * pulse_at(&other->pulse, time);
            REQUIRE(fabs(excess) <= ROUNDING * size,
                    "every opening has a flow rate, and the pulse of opening %d has nowhere to go; "
                    "give one a --pressure",
                    (int)(o - first));
        }
}

/* The fluid's projection needs a sum of exactly zero. */
static void balance(double *flows, int count) {
    double sum = 0, size = 0;
    for (int k = 0; k < count; k++) {
        sum += flows[k];
        size += fabs(flows[k]);
    }
    for (int k = 0; k < count && size > 0; k++)
        flows[k] -= sum * fabs(flows[k]) / size;
}

/* The system has a row for each opening, and a last row for the sum of the flows. The last unknown
 * is the constant. */
void inflows_step(const PipeNetwork *network, OpeningSettings settings, double dt, double *flows) {
    const ptrdiff_t count = network->problem->opening_count, size = count + 1;
    double *matrix = NEW(double, size *size), *right = NEW(double, size);
    bool any_pressure = false;
    for (ptrdiff_t k = 0; k < count; k++) {
        const Opening *opening = &network->problem->openings[k];
        matrix[k * size + count] = 1;
        if (opening->holds_flow) {
            matrix[k * size + k] = 1;
            right[k] = settings.pulses[k] * opening->flow_rate;
            continue;
        }
        any_pressure = true;
        matrix[count * size + k] = 1;
        right[k] =
            (settings.pulses[k] * opening->pressure + (settings.extra ? settings.extra[k] : 0)) /
            settings.ratio;
        for (ptrdiff_t j = 0; j < count; j++) {
            const double inertia = network->inertia[k * count + j] / dt;
            matrix[j * size + k] = network->resistance[k * count + j] + inertia;
            right[k] += inertia * flows[j];
        }
    }
    int *pivots = NEW(int, size);
    if (any_pressure)
        LAPACKE_dgesv_work(LAPACK_COL_MAJOR, (int)size, 1, matrix, (int)size, pivots, right,
                           (int)size);
    for (int k = 0; k < count; k++) {
        const Opening *opening = &network->problem->openings[k];
        flows[k] = opening->holds_flow ? settings.pulses[k] * opening->flow_rate : right[k];
    }
    if (!any_pressure)
        balance(flows, (int)count);
    FREE_ALL(matrix, right, pivots);
}

/* Returns the steady flows with opening `number` at the extreme of its pulse on this side; or
 * with all openings so, for NO_OPENING. The caller frees the result. */
static double *steady_at(const PipeNetwork *network, int number, int side) {
    const int count = network->problem->opening_count;
    double *flows = NEW(double, count), *pulses = NEW(double, count);
    for (int k = 0; k < count; k++)
        pulses[k] = number == NO_OPENING || k == number
                        ? pulse_extreme(&network->problem->openings[k].pulse, side)
                        : 1;
    inflows_step(network, (OpeningSettings){pulses, NULL, 1}, INFINITY, flows);
    free(pulses);
    return flows;
}

double *inflows_steady(const PipeNetwork *network) {
    return steady_at(network, NO_OPENING, 0);
}

/* A tube of mean speed U has the speed 2 U on its axis, and the shear rate 2 U P / A at its wall.
 * Half of that shear rate is used, as in control/step_bounds.c. Frees `flows`. */
static void raise_peaks(const PipeNetwork *network, double *flows, Peaks *peaks) {
    double *pressures = NEW(double, network->node_count);
    for (int k = 0; k < network->problem->opening_count; k++) {
        pressures[network->ends[k]] += flows[k];
        peaks->flow_rate = fmax(peaks->flow_rate, fabs(flows[k]));
        peaks->speed = fmax(peaks->speed, 2 * fabs(flows[k]) / network->problem->openings[k].area);
    }
    pipe_network_solve(network, pressures);
    for (const Pipe *pipe = network->pipes; pipe < network->pipes + network->pipe_count; pipe++) {
        const double mean = fabs(pipe_flow(pipe, pressures)) / pipe->area;
        peaks->speed = fmax(peaks->speed, 2 * mean);
        peaks->shear_rate = fmax(peaks->shear_rate, mean * pipe->perimeter / pipe->area);
    }
    FREE_ALL(pressures, flows);
}

Peaks inflows_peaks(const PipeNetwork *network) {
    Peaks peaks = {0};
    for (int k = NO_OPENING; network && k < network->problem->opening_count; k++)
        for (int side = -1;
             side <= 1 && (k == NO_OPENING || network->problem->openings[k].pulse.period > 0);
             side += 2)
            raise_peaks(network, steady_at(network, k, side), &peaks);
    return peaks;
}
