/* Standard errors, and the time that a job has left. */
#include "analysis/statistics.h"
#include "base/progress.h"
#include "base/random.h"
#include "check.h"

/* x' = r x + e, with e uniform and of unit variance. The mean of n has the error 1 / ((1 - r)
 * sqrt(n)). */
static void errors_allow_for_correlation(void) {
    enum { SERIES = 300, COUNT = 1000 };
    const double correlations[] = {0, 0.5, 0.9};
    Random random = random_start(1, "series");
    for (int c = 0; c < 3; c++) {
        const double r = correlations[c];
        double mean_error = 0, covered = 0;
        for (int s = 0; s < SERIES; s++) {
            double series[COUNT], x = 0, mean = 0;
            for (int i = -100; i < COUNT; i++)
                series[i < 0 ? 0 : i] = x = r * x + random_between(&random, -sqrt(3), sqrt(3));
            for (int i = 0; i < COUNT; i++)
                mean += series[i] / COUNT;
            const double error = statistics_standard_error(series, COUNT).error;
            mean_error += error / SERIES;
            covered += fabs(mean) < 2 * error;
        }
        CHECK_NEAR(mean_error * (1 - r) * sqrt(COUNT), 1, 0.12);
        CHECK_NEAR(covered / SERIES, 0.95, 0.06);
    }
}

static void a_drift_is_too_short(void) {
    double series[100];
    for (int i = 0; i < 100; i++)
        series[i] = i;
    CHECK(statistics_standard_error(series, 100).is_short);
    CHECK(isnan(statistics_standard_error(series, 3).error));
}

/* The first half takes 50 s, and the rest is ten times as slow. */
static void pace_is_the_present_one(void) {
    Progress progress = progress_start(true);
    double pace = 0;
    for (int second = 1; second <= 65; second++) {
        const double done = second <= 50 ? 0.01 * second : 0.5 + 0.001 * (second - 50);
        pace = progress_pace(&progress, (ProgressMark){progress.started + second, done});
        if (second <= 50)
            CHECK_NEAR(pace, 100, 1e-3);
    }
    CHECK_NEAR(pace, 1000, 1e-2);
}

int main(int argc, char **argv) {
    static const Case cases[] = {{"errors_allow_for_correlation", errors_allow_for_correlation},
                                 {"a_drift_is_too_short", a_drift_is_too_short},
                                 {"pace_is_the_present_one", pace_is_the_present_one}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
