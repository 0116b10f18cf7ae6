#include "job/stop.h"

#include <signal.h>
#include <stddef.h>
#include <unistd.h>

#include "base/clock.h"

static volatile sig_atomic_t signalled;
static double started;
static const char *watched;

static void on_signal(int number) {
    (void)number;
    signalled = 1;
}

static void handle(int number, void (*handler)(int)) {
    const struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigaction(number, &action, NULL);
}

void stop_listen(void) {
    started = clock_seconds();
    handle(SIGUSR1, on_signal);
}

void stop_catch_signals(void) {
    handle(SIGINT, on_signal);
    handle(SIGTERM, on_signal);
}

void stop_release_signals(void) {
    handle(SIGINT, SIG_DFL);
    handle(SIGTERM, SIG_DFL);
}

void stop_watch(const char *path, double seconds_ago) {
    watched = path;
    started = clock_seconds() - seconds_ago;
}

double stop_seconds_running(void) {
    return clock_seconds() - started;
}

bool stop_requested(double max_wall_time) {
    return signalled || stop_seconds_running() > max_wall_time ||
           (watched && access(watched, F_OK) == 0);
}
