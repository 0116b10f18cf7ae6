/* A copy in memory of the last good state, to go back to. */
#pragma once

#include "solver/simulation.h"

typedef struct {
    char *bytes;
    double time;
    Pace pace;
} Snapshot;

void snapshot_take(Snapshot *snapshot, const Simulation *simulation);

/* What follows from the base must then be found again. */
void snapshot_restore(const Snapshot *snapshot, Simulation *simulation);
