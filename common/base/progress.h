/* The progress of a long job: a bar on a terminal, and occasional plain lines in a log. */
#pragma once

#include <stdbool.h>

typedef struct {
    double started, shown;
    bool terminal, drawn;
} Progress;

Progress progress_start(bool terminal);

/* Returns the elapsed wall-clock seconds if an update is due, and otherwise 0. */
double progress_due(const Progress *progress);

/* Shows `label` and an estimate of the time left. `done` is the fraction of the job completed. */
void progress_show(Progress *progress, double done, const char *label);
void progress_finish(const Progress *progress);
