#include "control/substeps.h"

#include "base/numbers.h"
#include "scene/record.h"

/* Each level after the first shortens the substep by about a third. With a cycle of 8 steps,
 * refreshes are a tenth of the cost. Higher levels have shorter cycles, since the checks are made
 * at refreshes. */
static const struct {
    int substeps, cycle;
} LEVELS[MOST_SUBSTEP_LEVEL + 1] = {
    {1, LONGEST_CYCLE}, {2, 6}, {3, 4}, {5, 4}, {8, 4}, {12, 4}, {20, 4}, {32, 4}, {52, 4}};

/* A level is kept for this many substeps of the level below, so that a failed retry wastes under a
 * tenth of them. The duration doubles each time that the instability returns, at most five
 * times. */
static const double SHORTEST_DURATION = 100, LONGEST_DURATION = 3200;

/* In steps. Times that are this near count as equal, however their sums were rounded. */
static const double TIE = 1e-4;

int substeps_count(const State *state) {
    return LEVELS[state->substep_level].substeps;
}

int substeps_in_cycle(const State *state) {
    return LEVELS[state->substep_level].cycle;
}

/* Some cycle must end at the end of a step, since only there can a run be saved. */
static void align(State *state) {
    const int substeps = substeps_count(state), cycle = substeps_in_cycle(state);
    bool aligned = false;
    for (int steps = 0; steps < cycle; steps++)
        aligned |= (state->age + steps * substeps) % cycle == 0;
    state->age = aligned && state->age < cycle ? state->age : 0;
}

void substeps_adopt(State *state, bool automatic) {
    state->substep_level = automatic ? min_int(state->substep_level, MOST_SUBSTEP_LEVEL) : 0;
    align(state);
}

/* Keeps the present level for its duration, counted from `time`. */
static void restart_level_timer(State *state, double time) {
    state->level_until =
        time + state->level_duration / LEVELS[max_int(state->substep_level - 1, 0)].substeps;
}

void substeps_refine(State *state, double noticed, double step, bool transient) {
    const bool returned = !transient && state->level_duration > 0 &&
                          noticed + TIE * step < state->level_until + state->level_duration;
    state->level_duration = returned ? fmin(2 * state->level_duration, LONGEST_DURATION * step)
                                     : SHORTEST_DURATION * step;
    state->substep_level++;
    restart_level_timer(state, noticed);
    align(state);

    Counts counts = state->counts;
    const int64_t last = counts.of[PLACE_ROLLBACK]++;
    state_resize(state, counts);
    state->rollback_time[last] = state->time;
    state->rollback_step[last] = step / substeps_count(state);
}

bool substeps_coarsen(State *state, double step) {
    if (state->substep_level == 0 || state->time + TIE * step < state->level_until)
        return false;
    state->substep_level--;
    restart_level_timer(state, state->time);
    return true;
}
