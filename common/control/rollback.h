/* A copy in memory of a rank's state, to go back to. */
#pragma once

#include "scene/record.h"

typedef struct {
    Counts counts;
    char *bytes;
    int64_t capacity;
} Rollback;

void rollback_save(Rollback *rollback, const State *state);

/* What follows from the last refresh must then be found again. */
void rollback_restore(const Rollback *rollback, State *state);
void rollback_free(Rollback *rollback);
