/* Where a run's wall time goes. */
#pragma once

#include <stdint.h>

#include "parallel/ranks.h"

typedef enum {
    STAGE_REFRESH,
    STAGE_GUARDS,
    STAGE_FORCES,
    STAGE_ADHESION,
    STAGE_WALL,
    STAGE_SPREAD,
    STAGE_FLUID,
    STAGE_INTERPOLATE,
    STAGE_MEMBRANES,
    STAGE_CONTROL,
    STAGE_OUTPUT,
    STAGES,
} Stage;

typedef struct {
    double seconds[STAGES];
    double mark, start_up;
    Traffic traffic, traffic_mark; /* of the steps, without the output; and of all, at the mark */
    int64_t steps, migrations, rejected;
    double simulated;
} Timing;

/* It follows the start of MPI, whose memory and reading are then left out of a rank's own. */
void timing_take_baseline(void);

/* `start_up` is the wall time that has gone before, in seconds. */
void timing_start(Timing *timing, double start_up);

/* Charges the time since the last call to a stage. */
void timing_charge(Timing *timing, Stage stage);

/* All ranks call these; the root prints. */
void timing_print_row(const char *name, double value, const char *unit);
void timing_print(const Timing *timing);
