/* Where a run's wall time goes. */
#pragma once

#include <stdint.h>

#include "parallel/ranks.h"

typedef enum {
    TIMER_REFRESH,
    TIMER_GUARDS,
    TIMER_FORCES,
    TIMER_ADHESION,
    TIMER_WALL,
    TIMER_SPREAD,
    TIMER_FLUID,
    TIMER_INTERPOLATE,
    TIMER_MEMBRANES,
    TIMER_CONTROL,
    TIMER_OUTPUT,
    TIMER_CHEMISTRY,
    TIMERS,
} Timer;

typedef struct {
    double seconds[TIMERS];
    double mark, start_up;
    Traffic traffic, traffic_mark; /* of the steps, without output; and the total at `mark` */
    int64_t steps, migrations, rejected;
    double simulated;
} Timing;

/* Call after MPI starts. The memory used and bytes read so far are left out of a rank's figures. */
void timing_take_baseline(void);

/* `start_up` is the wall time spent before this call, in seconds. */
void timing_start(Timing *timing, double start_up);

/* Charges the time since the last call to a timer. */
void timing_charge(Timing *timing, Timer timer);

/* Collective over all ranks; the root prints. */
void timing_print_row(const char *name, double value, const char *unit);
void timing_print(const Timing *timing);
