#include "control/schedule.h"

#include "base/numbers.h"

/* How far from an integer a count of intervals may be, by rounding. */
static const double SLACK = 1e-6;

/* A count of steps may also be out by this fraction of the target time, whose rounding error grows
 * with it; but by at most MOST_SLACK steps in all. */
static const double TIME_ROUNDING = 1e-10, MOST_SLACK = 0.01;

double schedule_length(double start, double every, double end) {
    return 1 + (every > 0 ? ceil((end - start) / every - SLACK) : 0);
}

Schedule schedule_new(double start, double every, double end) {
    return (Schedule){start, every, end, (int)schedule_length(start, every, end), 0};
}

double schedule_next_time(const Schedule *schedule) {
    if (schedule->next >= schedule->count - 1)
        return schedule->next < schedule->count ? schedule->end : INFINITY;
    return schedule->start + schedule->next * schedule->every;
}

void schedule_skip_to(Schedule *schedule, double time) {
    while (schedule->next < schedule->count - 1 && !time_before(time, schedule_next_time(schedule)))
        schedule->next++;
}

static bool is_whole(double steps, double target, double dt) {
    return steps > 0.5 &&
           fabs(steps - round(steps)) <= fmin(SLACK + TIME_ROUNDING * target / dt, MOST_SLACK);
}

bool schedule_lands(double time, double target, double dt) {
    return target - time < 1.5 * dt && is_whole((target - time) / dt, target, dt);
}

double schedule_step(double time, double target, double dt) {
    const double steps = (target - time) / dt;
    return is_whole(steps, target, dt) ? dt : (target - time) / fmax(1, ceil(steps));
}

double schedule_step_or_half(double time, double target, double dt) {
    const double steps = (target - time) / dt;
    return is_whole(steps + 0.5, target, dt) ? dt / 2 : schedule_step(time, target, dt);
}
