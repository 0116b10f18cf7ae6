#include "control/rollback.h"

#include "base/memory.h"

/* The buffer has 1 / SPARE_DIVISOR of its size to spare, for lists that grow. */
enum { SPARE_DIVISOR = 64 };

void rollback_save(Rollback *rollback, const State *state) {
    const int64_t size = (int64_t)table_bytes(PART_STATE, state->counts);
    if (size > rollback->capacity) {
        rollback->capacity = size + size / SPARE_DIVISOR;
        free(rollback->bytes);
        rollback->bytes = NEW(char, rollback->capacity);
    }
    rollback->counts = state->counts;
    char *next = rollback->bytes;
    EACH_ROW(row) {
        const Items items = record_items(state_record(state), row);
        if (items.count > 0)
            next = mempcpy(next, items.first, (size_t)items.count * items.size);
    }
}

void rollback_restore(const Rollback *rollback, State *state) {
    state_resize(state, rollback->counts);
    const char *next = rollback->bytes;
    EACH_ROW(row) {
        const Items items = record_items(state_record(state), row);
        if (items.count > 0)
            memcpy(items.first, next, (size_t)items.count * items.size);
        next += (size_t)items.count * items.size;
    }
}

void rollback_free(Rollback *rollback) {
    free(rollback->bytes);
    *rollback = (Rollback){0};
}

Trial trial_begin(const Simulation *simulation) {
    Trial trial = {.timing = simulation->timing,
                   .rigid_failed = simulation->rigid && simulation->rigid->failed,
                   .membrane_failed = simulation->membranes.failed};
    rollback_save(&trial.start, &simulation->state);
    return trial;
}

void trial_restart(const Trial *trial, Simulation *simulation) {
    rollback_restore(&trial->start, &simulation->state);
    simulation->membranes.failed = trial->membrane_failed;
    if (simulation->rigid)
        simulation->rigid->failed = trial->rigid_failed;
}

void trial_end(Trial *trial, Simulation *simulation, bool restore) {
    if (restore)
        trial_restart(trial, simulation);
    else
        trial->timing.simulated = simulation->timing.simulated;
    rollback_free(&trial->start);
    simulation->timing = trial->timing;
    timing_charge(&simulation->timing, TIMER_OUTPUT);
}
