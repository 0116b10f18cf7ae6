/* The flows through an open vessel's openings, by its conduits. */
#pragma once

#include "openings/pipe_network.h"

/* Refuses flow rates that cannot all hold. */
void inflows_check(const Problem *problem);

/* What the openings are given, as multiples of their settings; and for those with a pressure, what
 * is added to it, which may be null. */
typedef struct {
    const double *pulses, *extra;
    double ratio; /* of the true impedance to that of the conduits */
} Demand;

/* Replaces the flows by those after a backward Euler step, which may be infinite:
 *     resistance Q + inertia (Q - Q before) / dt + constant = pressure,    sum of Q = 0. */
void inflows_step(const PipeNetwork *network, Demand demand, double dt, double *flows);

/* At the openings' settings, with no pulse. Free them. */
double *inflows_steady(const PipeNetwork *network);

/* About the most that plasma reaches anywhere and at any time. */
typedef struct {
    double flow_rate, speed, shear_rate;
} Peaks;

/* They are zero without conduits. */
Peaks inflows_peaks(const PipeNetwork *network);
