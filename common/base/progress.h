/* The progress of a long job: a bar on a terminal, and occasional plain lines in a log. */
#pragma once

#include <stdbool.h>

/* The fraction of the job that was done at a time on the clock. */
typedef struct {
    double seconds, done;
} ProgressMark;

typedef struct {
    double started, shown;
    ProgressMark earlier, later; /* the present pace is that since `earlier` */
    bool terminal, drawn;
} Progress;

Progress progress_start(bool terminal);
bool progress_due(const Progress *progress);

/* The seconds that the whole job would take at the present pace. */
double progress_pace(Progress *progress, ProgressMark now);

/* Shows `label`, and the time that is left at the present pace. */
void progress_show(Progress *progress, ProgressMark now, const char *label);
void progress_finish(const Progress *progress);
