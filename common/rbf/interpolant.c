#include "rbf/interpolant.h"

#include <cblas.h>
#include <lapacke.h>

#include "base/blas.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "rbf/harmonics.h"

/* With t = x . centre, r^2 = 2 - 2t, so r^7 has the derivatives -7 r^5 and 35 r^3 in t. */
static Jet kernel_jet(const Chart *chart, Vec centre) {
    const Jet linear = jet_linear(chart, centre);
    const double *t = linear.term;
    const double r = vec_distance(chart->site, centre), r3 = r * r * r;
    const double first = -7 * r3 * r * r, second = 35 * r3;
    return (Jet){{r3 * r3 * r, first * t[JET_1], first * t[JET_2],
                  second * t[JET_1] * t[JET_1] + first * t[JET_11], second * t[JET_1] * t[JET_2],
                  second * t[JET_2] * t[JET_2] + first * t[JET_22]}};
}

/* On a small cap the harmonics are nearly dependent, so the system uses an orthonormal basis. */
static void orthonormalise(Interpolant *self) {
    const int64_t n = self->count, m = self->harmonics;
    Jet jets[MOST_HARMONICS];
    double reflectors[MOST_HARMONICS];
    for (int64_t i = 0; i < n; i++) {
        const Chart chart = jet_chart(self->sites[i]);
        harmonics_at(&chart, self->degree, jets);
        for (int64_t p = 0; p < m; p++)
            self->basis[p * n + i] = jets[p].term[JET_VALUE];
    }
    LAPACKE_dgeqrf(LAPACK_COL_MAJOR, self->count, self->harmonics, self->basis, self->count,
                   reflectors);
    for (int64_t p = 0; p < m; p++)
        COPY(self->triangle + p * m, self->basis + p * n, p + 1);
    LAPACKE_dorgqr(LAPACK_COL_MAJOR, self->count, self->harmonics, self->harmonics, self->basis,
                   self->count, reflectors);
}

/* Factors [Phi P; P' 0]. */
Interpolant interpolant_factor(const Vec *sites, int count, int degree) {
    blas_prepare();
    const int harmonics = harmonics_count(degree), order = count + harmonics;
    const int64_t n = count, m = harmonics, size = order;
    Interpolant self = {sites,
                        count,
                        degree,
                        harmonics,
                        NEW(double, n *m),
                        NEW(double, m *m),
                        NEW(double, size *size),
                        NEW(int32_t, size)};
    orthonormalise(&self);
    for (int64_t i = 0; i < n; i++) {
        for (int64_t j = 0; j < n; j++) {
            const double r = vec_distance(sites[i], sites[j]);
            self.factors[i * size + j] = square(r * r * r) * r;
        }
        for (int64_t p = 0; p < m; p++)
            self.factors[i * size + n + p] = self.factors[(n + p) * size + i] =
                self.basis[p * n + i];
    }
    REQUIRE(LAPACKE_dgetrf(LAPACK_COL_MAJOR, order, order, self.factors, order, self.pivots) == 0,
            "the interpolant of degree %d on %d sites is singular", degree, count);
    return self;
}

void interpolant_free(Interpolant *interpolant) {
    free(interpolant->basis);
    free(interpolant->triangle);
    free(interpolant->factors);
    free(interpolant->pivots);
}

/* The jets of every basis function at one target: one column for each term, BLOCK columns apart. */
static void fill_columns(const Interpolant *self, Vec target, double *columns) {
    const int64_t term_stride = (int64_t)BLOCK * (self->count + self->harmonics);
    const Chart chart = jet_chart(target);
    Jet harmonics[MOST_HARMONICS];
    harmonics_at(&chart, self->degree, harmonics);
    for (int i = 0; i < self->count + self->harmonics; i++) {
        const Jet jet =
            i < self->count ? kernel_jet(&chart, self->sites[i]) : harmonics[i - self->count];
        for (int term = 0; term < JET_TERMS; term++)
            columns[term * term_stride + i] = jet.term[term];
    }
}

/* The system is symmetric, so a row of [L Phi, L P] times its inverse is one solve. */
void interpolant_weights(const Interpolant *interpolant, const Vec *targets, int blocks,
                         double *weights) {
    enum { BLOCKS_AT_ONCE = 16 };
    const int order = interpolant->count + interpolant->harmonics;
    const int64_t size = order, n = interpolant->count;
    double *columns = NEW(double, size *BLOCK_ROWS *min_int(blocks, BLOCKS_AT_ONCE));
    for (int first = 0; first < blocks; first += BLOCKS_AT_ONCE) {
        const int count = min_int(blocks - first, BLOCKS_AT_ONCE), rows = count * BLOCK_ROWS;
        for (int t = 0; t < count * BLOCK; t++)
            fill_columns(interpolant, targets[first * BLOCK + t],
                         columns + (t / BLOCK * BLOCK_ROWS + t % BLOCK) * size);
        cblas_dtrsm(CblasColMajor, CblasLeft, CblasUpper, CblasTrans, CblasNonUnit,
                    interpolant->harmonics, rows, 1, interpolant->triangle, interpolant->harmonics,
                    columns + n, order);
        LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', order, rows, interpolant->factors, order,
                            interpolant->pivots, columns, order);
        for (int64_t row = 0; row < rows; row++)
            COPY(weights + ((int64_t)first * BLOCK_ROWS + row) * n, columns + row * size, n);
    }
    free(columns);
}

void interpolant_evaluate(const Interpolant *interpolant, const Vec *values, const Vec *targets,
                          int count, Vec *results) {
    const int n = interpolant->count, order = n + interpolant->harmonics;
    const int64_t size = order;
    const Vec mean = vec_mean(values, n);
    double *coefficients = NEW(double, 3 * size), *columns = NEW(double, size *BLOCK_ROWS);
    for (int a = 0; a < 3; a++)
        for (int i = 0; i < n; i++)
            coefficients[a * size + i] = values[i].at[a] - mean.at[a];
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', order, 3, interpolant->factors, order,
                        interpolant->pivots, coefficients, order);
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasUpper, CblasNoTrans, CblasNonUnit,
                interpolant->harmonics, 3, 1, interpolant->triangle, interpolant->harmonics,
                coefficients + n, order);
    for (int t = 0; t < count; t++) {
        fill_columns(interpolant, targets[t], columns);
        for (int a = 0; a < 3; a++)
            results[t].at[a] =
                mean.at[a] + cblas_ddot(order, columns, 1, coefficients + a * size, 1);
    }
    free(coefficients);
    free(columns);
}
