/* A copy in memory of the last good state, to go back to. */
#pragma once

#include "step/simulation.h"

typedef struct {
    char *bytes;
    double time;
    Pace pace;
} Rollback;

void rollback_save(Rollback *rollback, const Simulation *simulation);

/* What follows from the base must then be found again. */
void rollback_restore(const Rollback *rollback, Simulation *simulation);
