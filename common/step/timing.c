#include "step/timing.h"

#include <math.h>
#include <stdio.h>

#include "base/clock.h"
#include "base/limits.h"
#include "base/memory.h"
#include "parallel/machine.h"

static const char *const TIMER_NAMES[TIMERS] = {"refresh",   "guards",  "forces", "adhesion",
                                                "wall",      "spread",  "fluid",  "interpolate",
                                                "membranes", "control", "output", "chemistry"};

/* The peak resident memory, less the libraries' pages and all shared pages, plus this rank's part
 * of the memory that the solver shares. The other shared pages are MPI's buffers. */
static double private_bytes(void) {
    return memory_peak_bytes() + machine_given_bytes() -
           1024 * (limits_number_after("/proc/self/status", "RssFile:") +
                   limits_number_after("/proc/self/status", "RssShmem:"));
}

static double bytes_read(void) {
    return limits_number_after("/proc/self/io", "rchar:");
}

static struct { double memory, read; } baseline;

void timing_take_baseline(void) {
    baseline.memory = 1024 * limits_number_after("/proc/self/status", "RssAnon:");
    baseline.read = bytes_read();
}

void timing_start(Timing *timing, double start_up) {
    *timing =
        (Timing){.mark = clock_seconds(), .start_up = start_up, .traffic_mark = ranks_traffic()};
}

void timing_charge(Timing *timing, Timer timer) {
    const double now = clock_seconds();
    timing->seconds[timer] += now - timing->mark;
    timing->mark = now;
    const Traffic before = timing->traffic_mark, sent = timing->traffic_mark = ranks_traffic();
    if (timer == TIMER_OUTPUT)
        return;
    timing->traffic.messages += sent.messages - before.messages;
    timing->traffic.bytes += sent.bytes - before.bytes;
    timing->traffic.collectives += sent.collectives - before.collectives;
    timing->traffic.seconds += sent.seconds - before.seconds;
}

void timing_print_row(const char *name, double value, const char *unit) {
    if (ranks_is_root())
        fprintf(stderr, "timing\t%s\t%.6g\t%s\n", name, value, unit);
}

static double mean_of(double value) {
    ranks_sum(&value, 1);
    return value / ranks_count();
}

static void print_largest(const char *name, double value, const char *unit) {
    ranks_max(&value, 1);
    timing_print_row(name, value, unit);
}

void timing_print(const Timing *timing) {
    const double steps = fmax(1, (double)timing->steps);
    const Traffic *traffic = &timing->traffic;
    double total = 0, memory = memory_peak_bytes() / 1e6;
    for (int s = 0; s < TIMERS; s++) {
        const double seconds = mean_of(timing->seconds[s]);
        timing_print_row(TIMER_NAMES[s], 1e3 * seconds / steps, "ms/step");
        total += seconds;
    }
    timing_print_row("total", 1e3 * total / steps, "ms/step");
    timing_print_row("waiting", 1e3 * mean_of(traffic->seconds) / steps, "ms/step");
    timing_print_row("steps", (double)timing->steps, "1");
    timing_print_row("mean_step", timing->simulated / steps, "us");
    timing_print_row("cost", timing->simulated > 0 ? 1e3 * total / timing->simulated : 0, "s/ms");
    timing_print_row("start_up", timing->start_up, "s");
    timing_print_row("messages", mean_of(traffic->messages) / steps, "1/step/rank");
    timing_print_row("sent", mean_of(traffic->bytes) / steps / 1e6, "MB/step/rank");
    timing_print_row("collectives", traffic->collectives / steps, "1/step");
    timing_print_row("memory", mean_of(memory) * ranks_count(), "MB");
    timing_print_row("rejected_cycles", (double)timing->rejected, "1");
    timing_print_row("migrations", (double)timing->migrations, "1");
    print_largest("rank_memory", memory, "MB");
    print_largest("rank_own_memory", (private_bytes() - baseline.memory) / 1e6, "MB");
    print_largest("rank_read", (bytes_read() - baseline.read) / 1e6, "MB");
    print_largest("rank_messages", traffic->messages / steps, "1/step");
    print_largest("rank_sent", traffic->bytes / steps / 1e6, "MB/step");
}
