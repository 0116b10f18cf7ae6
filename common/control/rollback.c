#include "control/rollback.h"

#include "base/memory.h"

void rollback_save(Rollback *rollback, const State *state) {
    const int64_t size = (int64_t)table_bytes(PART_STATE, state->counts);
    if (size > rollback->capacity) {
        /* The spare room is for lists that grow. */
        rollback->capacity = size + size / 64;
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

Detour detour_begin(const Simulation *simulation) {
    Detour detour = {.timing = simulation->timing,
                     .rigid_failed = simulation->rigid && simulation->rigid->failed,
                     .membrane_failed = simulation->membranes.failed};
    rollback_save(&detour.start, &simulation->state);
    return detour;
}

void detour_return(const Detour *detour, Simulation *simulation) {
    rollback_restore(&detour->start, &simulation->state);
    simulation->membranes.failed = detour->membrane_failed;
    if (simulation->rigid)
        simulation->rigid->failed = detour->rigid_failed;
}

void detour_end(Detour *detour, Simulation *simulation, bool returns) {
    if (returns)
        detour_return(detour, simulation);
    else
        detour->timing.simulated = simulation->timing.simulated;
    rollback_free(&detour->start);
    simulation->timing = detour->timing;
    timing_charge(&simulation->timing, TIMER_OUTPUT);
}
