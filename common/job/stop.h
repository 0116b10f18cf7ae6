/* Requests to stop a run early: signals, and the limit on wall time. */
#pragma once

#include <stdbool.h>

/* Starts the wall clock. After this call, SIGUSR1 requests a stop. */
void stop_listen(void);

/* Between these two calls, SIGINT and SIGTERM request a stop too. */
void stop_catch_signals(void);
void stop_release_signals(void);

/* Makes the existence of `path` a request to stop, and sets the wall clock to `seconds_ago`. */
void stop_watch(const char *path, double seconds_ago);

double stop_seconds_running(void);
bool stop_requested(double max_wall_time);
