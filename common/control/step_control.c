#include "control/step_control.h"

#include "control/timestep.h"

static const double CUT = 0.7;

/* A degree of caution lasts this many of the steps before its cut, and twice as many each time that
 * trouble returns. */
static const double LEAST_PATIENCE = 100, MOST_PATIENCE = 3200;

double pace_step(const Pace *pace, double longest) {
    double dt = longest;
    for (int i = 0; i < pace->caution; i++)
        dt = timestep_round_down(CUT * dt);
    return dt;
}

int pace_cycle(const Pace *pace) {
    return pace->caution == 0 ? 8 : pace->caution == 1 ? 6 : 4;
}

void pace_slow_down(Pace *pace, double time, double longest) {
    const bool returned = pace->patience > 0 && time < pace->calm_at + pace->patience;
    pace->patience =
        returned ? fmin(2 * pace->patience, MOST_PATIENCE * longest) : LEAST_PATIENCE * longest;
    pace->caution++;
    pace_hold(pace, time);
}

void pace_hold(Pace *pace, double time) {
    pace->calm_at = time + pace->patience * pow(CUT, fmax(0, pace->caution - 1));
}

bool pace_ease(Pace *pace, double time) {
    if (pace->caution == 0 || time < pace->calm_at)
        return false;
    pace->caution--;
    pace_hold(pace, time);
    return true;
}
