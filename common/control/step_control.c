#include "control/step_control.h"

#include "control/timestep.h"

static const double CUT = 0.7;

/* A degree of caution lasts this many of the steps before its cut, and twice as many each time that
 * trouble returns. */
static const double LEAST_PATIENCE = 100, MOST_PATIENCE = 3200;

double pace_step(const State *state, double longest) {
    double dt = longest;
    for (int i = 0; i < state->cuts; i++)
        dt = timestep_round_down(CUT * dt);
    return dt;
}

int pace_cycle(const State *state) {
    return state->cuts == 0 ? 8 : state->cuts == 1 ? 6 : 4;
}

void pace_slow_down(State *state, double time, double longest) {
    const bool returned = state->hold_time > 0 && time < state->hold_until + state->hold_time;
    state->hold_time =
        returned ? fmin(2 * state->hold_time, MOST_PATIENCE * longest) : LEAST_PATIENCE * longest;
    state->cuts++;
    pace_hold(state, time);
}

void pace_hold(State *state, double time) {
    state->hold_until = time + state->hold_time * pow(CUT, fmax(0, state->cuts - 1));
}

bool pace_ease(State *state, double time) {
    if (state->cuts == 0 || time < state->hold_until)
        return false;
    state->cuts--;
    pace_hold(state, time);
    return true;
}
