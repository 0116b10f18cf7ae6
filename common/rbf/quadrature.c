#include "rbf/quadrature.h"

#include <lapacke.h>

#include "base/blas.h"
#include "base/fail.h"
#include "base/memory.h"
#include "rbf/sites.h"

/* The weights make sum_j w_j |x_i - x_j| the same at every site. Then so is the sum with
 * 2 - |x_i - x_j|, which is positive definite. The half-turn symmetry halves the system. */
double *quadrature_weights(int count) {
    const int half = sites_half(count);
    Vec *sites = sites_spiral(count);
    double *matrix = NEW(double, (int64_t)half *half), *folded = NEW(double, half);
    for (int64_t j = 0; j < half; j++) {
        folded[j] = 1;
        for (int64_t i = j; i < half; i++)
            matrix[j * half + i] = 4 - vec_distance(sites[i], sites[j]) -
                                   vec_distance(sites[i], sites_half_turn(sites[j]));
    }
    blas_prepare();
    REQUIRE(LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', half, 1, matrix, half, folded, half) == 0,
            "the quadrature system on %d sites is singular", count);
    double total = 0, *weights = NEW(double, count);
    for (int j = 0; j < half; j++)
        total += 2 * folded[j];
    for (int j = 0; j < half; j++) {
        weights[j] += 4 * M_PI * folded[j] / total;
        weights[count - 1 - j] += 4 * M_PI * folded[j] / total;
    }
    free(sites);
    free(matrix);
    free(folded);
    return weights;
}
