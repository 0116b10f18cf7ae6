/* A copy in memory of a rank's state, to go back to; and steps that are taken only to be looked at.
 */
#pragma once

#include "step/simulation.h"

typedef struct {
    Counts counts;
    char *bytes;
    int64_t capacity;
} Rollback;

void rollback_save(Rollback *rollback, const State *state);

/* What follows from the last refresh must then be found again. */
void rollback_restore(const Rollback *rollback, State *state);
void rollback_free(Rollback *rollback);

/* The one way to take steps and forget them. Their time is charged to the output. */
typedef struct {
    Rollback start;
    Timing timing;
    bool rigid_failed;
    int membrane_failed;
} Trial;

Trial trial_begin(const Simulation *simulation);
/* Goes back to where it began. */
void trial_restart(const Trial *trial, Simulation *simulation);
void trial_end(Trial *trial, Simulation *simulation, bool returns);
