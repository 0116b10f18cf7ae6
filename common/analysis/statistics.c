#include "analysis/statistics.h"

#include "base/numbers.h"

enum { FEWEST_VALUES = 4, FEWEST_BLOCKS = 3, CORRELATIONS_IN_BLOCK = 4 };

static double autocovariance(const double *series, int count, double mean, int lag) {
    double sum = 0;
    for (int i = lag; i < count; i++)
        sum += (series[i] - mean) * (series[i - lag] - mean);
    return sum / count;
}

static double correlation_time(const double *series, int count, double mean) {
    const double variance = autocovariance(series, count, mean, 0);
    double sum = -variance;
    for (int lag = 0; lag + 1 < count; lag += 2) {
        const double pair =
            autocovariance(series, count, mean, lag) + autocovariance(series, count, mean, lag + 1);
        if (!(pair > 0))
            break;
        sum += 2 * pair;
    }
    return sum > variance ? sum / variance : 1;
}

StandardError statistics_standard_error(const double *series, int count) {
    if (count < FEWEST_VALUES)
        return (StandardError){NAN};
    double mean = 0, squares = 0;
    for (int i = 0; i < count; i++)
        mean += series[i] / count;
    const int wanted = (int)ceil(CORRELATIONS_IN_BLOCK * correlation_time(series, count, mean)),
              block = min_int(wanted, count / FEWEST_BLOCKS);
    for (int first = 0; first + block <= count; first++) {
        double departure = 0;
        for (int i = first; i < first + block; i++)
            departure += (series[i] - mean) / block;
        squares += square(departure);
    }
    return (StandardError){sqrt(block * squares / ((count - block) * (count - block + 1.0))),
                           block < wanted};
}
