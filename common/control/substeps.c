#include "control/substeps.h"

#include "base/numbers.h"
#include "scene/record.h"

/* Each cut after the first shortens the step by about a third. At 8 steps, refreshes are a tenth of
 * the cost. In trouble they come more often, since the checks are made at them. */
static const struct {
    int parts, cycle;
} CUTS[MOST_CUTS + 1] = {
    {1, LONGEST_CYCLE}, {2, 6}, {3, 4}, {5, 4}, {8, 4}, {12, 4}, {20, 4}, {32, 4}, {52, 4}};

/* A cut is held for this many of the steps before it, so that a retry in vain wastes under a tenth
 * of them. Each time that trouble returns it is held twice as long, five times over at most. */
static const double SHORTEST_HOLD = 100, LONGEST_HOLD = 3200;

/* In whole steps. Times that are this near count as equal, however their sums were rounded. */
static const double TIE = 1e-4;

int step_control_parts(const State *state) {
    return CUTS[state->cuts].parts;
}

int step_control_cycle(const State *state) {
    return CUTS[state->cuts].cycle;
}

/* Some cycle must end on a whole step, since only there can a run be saved. */
static void align(State *state) {
    const int parts = step_control_parts(state), cycle = step_control_cycle(state);
    bool aligned = false;
    for (int steps = 0; steps < cycle; steps++)
        aligned |= (state->age + steps * parts) % cycle == 0;
    state->age = aligned && state->age < cycle ? state->age : 0;
}

void step_control_adopt(State *state, bool automatic) {
    state->cuts = automatic ? min_int(state->cuts, MOST_CUTS) : 0;
    align(state);
}

void step_control_cut(State *state, double noticed, double whole_step, bool passing) {
    const bool returned = !passing && state->hold_time > 0 &&
                          noticed + TIE * whole_step < state->hold_until + state->hold_time;
    state->hold_time = returned ? fmin(2 * state->hold_time, LONGEST_HOLD * whole_step)
                                : SHORTEST_HOLD * whole_step;
    state->cuts++;
    step_control_hold(state, noticed);
    align(state);

    Counts counts = state->counts;
    const int64_t last = counts.of[PLACE_ROLLBACK]++;
    state_resize(state, counts);
    state->rollback_time[last] = state->time;
    state->rollback_step[last] = whole_step / step_control_parts(state);
}

void step_control_hold(State *state, double time) {
    state->hold_until = time + state->hold_time / CUTS[max_int(state->cuts - 1, 0)].parts;
}

bool step_control_ease(State *state, double whole_step) {
    if (state->cuts == 0 || state->time + TIE * whole_step < state->hold_until)
        return false;
    state->cuts--;
    step_control_hold(state, state->time);
    return true;
}
