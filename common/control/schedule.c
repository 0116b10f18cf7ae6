#include "control/schedule.h"

#include "base/fail.h"
#include "scene/reader.h"

static const double MOST_STEPS = 1e12, LATEST_TIME = 1e12;

/* How far from whole a count of intervals may be, by rounding. */
static const double SLACK = 1e-6;

static double times_before_end(double start, double every, double end) {
    return every > 0 ? ceil((end - start) / every - SLACK) : 0;
}

void schedule_check(const Job *job, double start) {
    const char *const names[] = {"--every", "--fields-every"};
    const double intervals[] = {job->every, job->fields_every};
    for (int i = 0; i < 2; i++) {
        const double count = times_before_end(start, intervals[i], job->end) + 1;
        REQUIRE(count <= MOST_FRAMES, "%s %s makes %.3g frames, above the limit of %d", names[i],
                units_show_time(intervals[i]).text, count, MOST_FRAMES);
    }
    REQUIRE(job->end <= LATEST_TIME, "the run would end at %g us, past the limit of %g", job->end,
            LATEST_TIME);
    REQUIRE(times_before_end(0, job->method.dt, job->end) <= MOST_STEPS,
            "--dt %s is too small: the limit is %g steps from time 0",
            units_show_time(job->method.dt).text, MOST_STEPS);
}

Schedule schedule_new(double start, double every, double end) {
    return (Schedule){start, every, end, (int)times_before_end(start, every, end) + 1, 0};
}

double schedule_next_time(const Schedule *schedule) {
    if (schedule->next >= schedule->count - 1)
        return schedule->next < schedule->count ? schedule->end : INFINITY;
    return schedule->start + schedule->next * schedule->every;
}

void schedule_skip_to(Schedule *schedule, double time) {
    while (schedule->next < schedule->count - 1 &&
           (schedule_next_time(schedule) < time || time_same(time, schedule_next_time(schedule))))
        schedule->next++;
}

double schedule_step(double time, double target, double dt) {
    const double steps = (target - time) / dt, slack = SLACK + 1e-10 * target / dt;
    const double whole = fmax(1, ceil(steps - fmin(slack, 0.01)));
    return fabs(steps - whole) <= fmin(slack, 0.01) ? dt : (target - time) / whole;
}
