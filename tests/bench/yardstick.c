/* Prints the median time, in ms, of one real 80 x 60 x 80 transform with an estimated plan. */
#include <fftw3.h>
#include <stdio.h>

#include "base/clock.h"
#include "base/memory.h"

enum { NX = 80, NY = 60, NZ = 80, TRIALS = 401 };

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(void) {
    double *values = NEW(double, (int64_t)NX *NY *NZ), times[TRIALS];
    fftw_complex *modes = NEW(fftw_complex, (int64_t)NX * NY * (NZ / 2 + 1));
    fftw_plan plan = fftw_plan_dft_r2c_3d(NX, NY, NZ, values, modes, FFTW_ESTIMATE);
    for (int i = 0; i < NX * NY * NZ; i++)
        values[i] = i % 17;
    for (int t = 0; t < TRIALS; t++) {
        const double start = clock_seconds();
        fftw_execute(plan);
        times[t] = clock_seconds() - start;
    }
    qsort(times, TRIALS, sizeof *times, compare);
    printf("%.4g\n", 1e3 * times[TRIALS / 2]);
    fftw_destroy_plan(plan);
    free(values);
    free(modes);
    return 0;
}
