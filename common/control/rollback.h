/* A copy in memory of a rank's state, for a rollback; and trial steps, which are undone. */
#pragma once

#include "step/simulation.h"

typedef struct {
    Counts counts;
    char *bytes;
    int64_t capacity;
} Rollback;

void rollback_save(Rollback *rollback, const State *state);

/* The caller must then repeat the state's last refresh. */
void rollback_restore(const Rollback *rollback, State *state);
void rollback_free(Rollback *rollback);

/* All steps that will be undone are taken within a Trial. Their wall time is charged to output. */
typedef struct {
    Rollback start;
    Timing timing;
    bool rigid_failed;
    int membrane_failed;
} Trial;

Trial trial_begin(const Simulation *simulation);
/* Restores the state and the solvers' failure flags to those at trial_begin. */
void trial_restart(const Trial *trial, Simulation *simulation);
void trial_end(Trial *trial, Simulation *simulation, bool restore);
