/* What a run will cost, from the pace of its start. All functions are collective. */
#pragma once

#include "job/job.h"

/* The pace is timed over the cycles since the step was last at a new high. */
typedef struct {
    double longest_step;
    double from_time, from_seconds; /* simulated, and on the wall clock */
    double started_seconds;
    int cycles;
} Pace;

Pace estimate_start(double time);

/* Call after each cycle, with the next one's step. Returns whether the pace is known. */
bool estimate_observe(Pace *pace, double time, double step);

/* Replaces the job's output by the table of its costs. */
void estimate_write(const Pace *pace, const Job *job, double time, double step,
                    double output_bytes);
