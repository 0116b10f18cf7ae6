/* Small arithmetic. */
#pragma once

#include <math.h>
#include <stdbool.h>

static inline int min_int(int a, int b) {
    return a < b ? a : b;
}

static inline int max_int(int a, int b) {
    return a > b ? a : b;
}

static inline int divide_up(int a, int b) {
    return (a + b - 1) / b;
}

static inline int round_up(int a, int multiple) {
    return divide_up(a, multiple) * multiple;
}

/* In [0, period), whatever the sign of a. */
static inline int wrap_int(int a, int period) {
    const int rest = a % period;
    return rest < 0 ? rest + period : rest;
}

static inline double wrap(double a, double period) {
    return a - period * floor(a / period);
}

static inline double square(double a) {
    return a * a;
}

static inline double clamp(double a, double low, double high) {
    return fmin(fmax(a, low), high);
}

/* The maximum, where NaN counts as infinite: for measures of error or instability. */
static inline double worse(double a, double b) {
    return a >= b ? a : b > a ? b : INFINITY;
}

/* Whether two times in µs are equal to within rounding. */
static inline bool time_same(double a, double b) {
    return fabs(a - b) <= 1e-9 + 1e-12 * fabs(a);
}

static inline bool time_before(double a, double b) {
    return a < b && !time_same(a, b);
}
