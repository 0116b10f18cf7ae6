/* The progress of a run: a bar on a terminal, and occasional plain lines in a log. */
#pragma once

#include <stdbool.h>

typedef struct {
    double from, to; /* simulated, in µs */
    double started, shown;
    bool terminal, drawn;
} Progress;

Progress progress_start(double from, double to, bool terminal);
void progress_update(Progress *progress, double time, double step);
void progress_finish(const Progress *progress);
