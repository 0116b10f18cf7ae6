/* When frames and fields are recorded. The end is always one of the times. */
#pragma once

#include <stdbool.h>

typedef struct {
    double start, every, end;
    int count;
    int next; /* the number recorded so far */
} Schedule;

/* Returns the number of times that such a schedule would have. */
double schedule_length(double start, double every, double end);

Schedule schedule_new(double start, double every, double end);

/* Returns infinity when no time is left. */
double schedule_next_time(const Schedule *schedule);

/* Marks all times up to `time` as recorded, except the end. */
void schedule_skip_to(Schedule *schedule, double time);

/* Whether one step of `dt` ends on the target, to within rounding. */
bool schedule_lands(double time, double target, double dt);

/* Returns dt, or if steps of dt miss the target, the longest shorter step that lands on it. */
double schedule_step(double time, double target, double dt);

/* As schedule_step, but returns dt / 2 if full steps would then land on the target. */
double schedule_step_or_half(double time, double target, double dt);
