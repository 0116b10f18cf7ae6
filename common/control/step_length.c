#include "control/step_length.h"

#include "base/numbers.h"

/* In multiples of the tolerance: the error above which a cycle is repeated, and the largest
 * predicted error at which the step is doubled. */
static const double REJECTED_ERROR = 2, DOUBLING_ERROR = 0.8;

/* In cycles: the wait before a shortened step may double. The wait doubles each time that the
 * longer step fails again, so failed attempts cost a few per cent at most. */
enum { SHORTEST_WAIT = 2, LONGEST_WAIT = 32 };

/* Steps whose ratio is within this count as equal, to allow for rounding. */
static const double TIE = 1 + 1e-9;

/* The largest factor by which one cycle's error shortens the step. */
static const double MOST_SHORTENING = 8;

static double at_most(const State *state, const StepBounds *bounds, double limit) {
    limit = state->substep_level > 0 ? fmin(limit, bounds->first) : limit;
    double step = bounds->longest;
    while (step > limit * TIE && step / 2 * TIE >= bounds->shortest)
        step /= 2;
    return step;
}

void step_length_adopt(State *state, const StepBounds *bounds) {
    state->step = at_most(state, bounds, isnan(state->step) ? bounds->first : state->step);
}

bool step_length_rejects(double error) {
    return error > REJECTED_ERROR;
}

bool step_length_can_fall(const State *state, const StepBounds *bounds) {
    return at_most(state, bounds, state->step / 2) < state->step;
}

void step_length_shorten(State *state, const StepBounds *bounds, double error, double taken) {
    const double wanted = taken / fmax(2, sqrt(error));
    state->step = at_most(state, bounds, fmin(taken / 2, fmax(wanted, taken / MOST_SHORTENING)));
    state->longest_wait = min_int(max_int(2 * state->longest_wait, SHORTEST_WAIT), LONGEST_WAIT);
    state->wait = state->longest_wait;
}

/* `wait` counts on below zero. Once it passes -longest_wait, the earlier failures are forgotten. */
void step_length_adapt(State *state, const StepBounds *bounds, double error, double taken) {
    if (error > 1) {
        step_length_shorten(state, bounds, error, taken);
        return;
    }
    state->wait = max_int(state->wait - 1, -LONGEST_WAIT);
    if (state->wait < -state->longest_wait)
        state->longest_wait = 0;
    if (4 * error < DOUBLING_ERROR && state->wait <= 0 && taken > state->step / 2 * TIE)
        state->step = at_most(state, bounds, 2 * state->step);
}
