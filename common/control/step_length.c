#include "control/step_length.h"

#include "base/numbers.h"

/* In tolerances: the error at which a cycle is taken again, and that which a doubled step may
 * expect. */
static const double REJECTED = 2, DOUBLED = 0.8;

/* In cycles. A shortened step is kept for a while, and twice as long each time that doubling it
 * fails again. So trials in vain cost a few per cent at most. */
enum { SHORTEST_WAIT = 2, LONGEST_WAIT = 32 };

/* Lengths that are this near count as equal. */
static const double TIE = 1 + 1e-9;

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
    return error > REJECTED;
}

bool step_length_can_fall(const State *state, const StepBounds *bounds) {
    return at_most(state, bounds, state->step / 2) < state->step;
}

void step_length_shorten(State *state, const StepBounds *bounds, double error, double taken) {
    const double wanted = taken / fmax(2, sqrt(error));
    state->step = at_most(state, bounds, fmin(taken / 2, fmax(wanted, taken / 8)));
    state->longest_wait = min_int(max_int(2 * state->longest_wait, SHORTEST_WAIT), LONGEST_WAIT);
    state->wait = state->longest_wait;
}

/* The wait counts on below zero, and a quiet spell as long as the longest wait forgets failures. */
void step_length_adapt(State *state, const StepBounds *bounds, double error, double taken) {
    if (error > 1) {
        step_length_shorten(state, bounds, error, taken);
        return;
    }
    state->wait = max_int(state->wait - 1, -LONGEST_WAIT);
    if (state->wait < -state->longest_wait)
        state->longest_wait = 0;
    if (4 * error < DOUBLED && state->wait <= 0 && taken > state->step / 2 * TIE)
        state->step = at_most(state, bounds, 2 * state->step);
}
