#include "job/progress.h"

#include <stdio.h>

#include "base/clock.h"
#include "base/fail.h"
#include "base/units.h"

static const double BAR_PAUSE = 0.2, FIRST_LOG_PAUSE = 10, LONGEST_LOG_PAUSE = 600;

Progress progress_start(double from, double to, bool terminal) {
    const double now = clock_seconds();
    return (Progress){from, to, now, now, terminal, false};
}

void progress_update(Progress *progress, double time, double step) {
    const double now = clock_seconds(), spent = now - progress->started;
    const double pause =
        progress->terminal ? BAR_PAUSE : fmin(LONGEST_LOG_PAUSE, fmax(FIRST_LOG_PAUSE, spent / 4));
    if (note_is_silent() || now - progress->shown < pause || time <= progress->from)
        return;
    progress->shown = now;
    const double done = (time - progress->from) / (progress->to - progress->from);
    char line[128];
    snprintf(line, sizeof line, "%.4g/%.4g ms, step %.3g us, %.3g s/ms, %s left", time / 1e3,
             progress->to / 1e3, step, 1e3 * spent / (time - progress->from),
             units_show_time(1e6 * ceil(spent * (1 - done) / done + 1e-9)).text);
    if (!progress->terminal) {
        note("%s", line);
        return;
    }
    static const char bar[] = "################";
    const int width = (int)sizeof bar - 1;
    fprintf(stderr, "\r[%-*.*s] %3.0f%% %s\033[K", width, (int)(done * width), bar, 100 * done,
            line);
    progress->drawn = true;
    note_line_taken();
}

void progress_finish(const Progress *progress) {
    if (progress->drawn)
        fputs("\r\033[K", stderr);
}
