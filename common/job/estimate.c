#include "job/estimate.h"

#include "base/memory.h"
#include "files/stream.h"
#include "job/stop.h"
#include "parallel/ranks.h"

/* The pace is known after both of these, or after MOST_SECONDS in all and a cycle. */
static const double ENOUGH_SECONDS = 2, MOST_SECONDS = 20;
enum { ENOUGH_CYCLES = 6 };

/* In bytes per second: a usual rate of writing a file and reading it back. */
static const double DISK_RATE = 3e8;

Pace estimate_start(double time) {
    return (Pace){0, time, stop_seconds_running(), stop_seconds_running()};
}

bool estimate_observe(Pace *pace, double time, double step) {
    double now = stop_seconds_running();
    ranks_broadcast(&now, sizeof now);
    ranks_broadcast(pace, sizeof *pace);
    pace->cycles++;
    if (step > pace->longest_step)
        *pace = (Pace){step, time, now, pace->started_seconds};
    return (pace->cycles >= ENOUGH_CYCLES && now - pace->from_seconds >= ENOUGH_SECONDS) ||
           (pace->cycles > 0 && now - pace->started_seconds >= MOST_SECONDS);
}

void estimate_write(const Pace *pace, const Job *job, double time, double step,
                    double output_bytes) {
    double memory = memory_peak_bytes();
    ranks_sum(&memory, 1);
    if (!ranks_is_root())
        return;
    const double now = stop_seconds_running(),
                 left =
                     time < job->end && time > pace->from_time
                         ? (now - pace->from_seconds) * (job->end - time) / (time - pace->from_time)
                         : 0;
    Output output;
    FILE *table = stream_open(&output, job->output_path);
    fprintf(table, "step_us\twall_time_s\tmemory_mb\toutput_mb\n%.6g\t%.4g\t%.4g\t%.4g\n", step,
            now + left + output_bytes / DISK_RATE, memory / 1e6, output_bytes / 1e6);
    stream_close(&output, table);
}
