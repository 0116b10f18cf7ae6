/* The flows through an open vessel's openings, as its pipe network predicts them. */
#pragma once

#include "openings/pipe_network.h"

/* Exits with an error if every opening has a flow rate and the rates do not cancel. */
void inflows_check(const Problem *problem);

/* For each opening, `pulses` multiplies its given flow rate or pressure, and `extra` is added to a
 * given pressure. `extra` may be null. */
typedef struct {
    const double *pulses, *extra;
    double ratio; /* of the true impedance to the pipe network's */
} OpeningSettings;

/* Advances `flows` by a backward Euler step; `dt` may be infinite:
 *     resistance Q + inertia (Q - Q before) / dt + constant = pressure,    sum of Q = 0. */
void inflows_step(const PipeNetwork *network, OpeningSettings settings, double dt, double *flows);

/* Returns the steady flows at the openings' settings, with no pulse. The caller frees the
 * result. */
double *inflows_steady(const PipeNetwork *network);

/* Estimates of the largest values that plasma reaches, anywhere and at any time. */
typedef struct {
    double flow_rate, speed, shear_rate;
} Peaks;

/* Returns zeros if `network` is null. */
Peaks inflows_peaks(const PipeNetwork *network);
