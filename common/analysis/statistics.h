/* The standard error of the mean of a correlated series.
 *
 * The correlation time is T = 1 + 2 sum of the autocorrelations, summed in pairs for as long as
 * those are positive (Geyer, 1992). The error comes from the means m_j of all runs of b = 4 T
 * consecutive values (Meketon and Schmeiser, 1984):
 *
 *     error^2 = b sum (m_j - m)^2 / ((n - b) (n - b + 1)). */
#pragma once

#include <stdbool.h>

typedef struct {
    double error;  /* NaN for fewer than four values */
    bool is_short; /* there is no room for three such runs, so the true error may be larger */
} StandardError;

StandardError statistics_standard_error(const double *series, int count);
