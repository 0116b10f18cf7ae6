#include "rigid/gmres.h"

#include "base/memory.h"
#include "parallel/ranks.h"

enum { MOST = GMRES_MOST_ITERATIONS };

typedef struct {
    Vec *basis[MOST + 1];
    double column[MOST][MOST + 1]; /* of the Hessenberg matrix, rotated to a triangle */
    double cosine[MOST], sine[MOST];
    double rhs[MOST + 1];
} Krylov;

static double local_dot(const LinearSystem *system, const Vec *a, const Vec *b) {
    double sum = 0;
    for (int i = 0; i < system->count; i++)
        sum += system->weight[i] * vec_dot(a[i], b[i]);
    return sum;
}

double gmres_norm(const LinearSystem *system, const Vec *values) {
    double sum = local_dot(system, values, values);
    ranks_sum(&sum, 1);
    return sqrt(sum);
}

static void add_multiple(const LinearSystem *system, Vec *sum, double multiple, const Vec *term) {
    for (int i = 0; i < system->count; i++)
        sum[i] = vec_step(sum[i], multiple, term[i]);
}

/* Returns the norm before scaling. */
static double normalise(const LinearSystem *system, Vec *values) {
    const double norm = gmres_norm(system, values);
    for (int i = 0; i < system->count && norm > 0; i++)
        values[i] = vec_scale(1 / norm, values[i]);
    return norm;
}

/* Arnoldi's step. Classical Gram-Schmidt needs only one sum over the ranks, and is accurate enough
 * for the few digits that one call gains. */
static void arnoldi_step(const LinearSystem *system, Krylov *krylov, int k) {
    double *column = krylov->column[k];
    Vec *next = krylov->basis[k + 1] = NEW(Vec, system->count);
    system->apply(system->context, krylov->basis[k], next);
    for (int j = 0; j <= k; j++)
        column[j] = local_dot(system, next, krylov->basis[j]);
    ranks_sum(column, k + 1);
    for (int j = 0; j <= k; j++)
        add_multiple(system, next, -column[j], krylov->basis[j]);
    column[k + 1] = normalise(system, next);
}

static void givens_rotate(double *pair, double cosine, double sine) {
    const double first = cosine * pair[0] + sine * pair[1];
    pair[1] = cosine * pair[1] - sine * pair[0];
    pair[0] = first;
}

static void triangularise(Krylov *krylov, int k) {
    double *column = krylov->column[k];
    for (int j = 0; j < k; j++)
        givens_rotate(column + j, krylov->cosine[j], krylov->sine[j]);
    const double length = hypot(column[k], column[k + 1]);
    krylov->cosine[k] = column[k] / length;
    krylov->sine[k] = column[k + 1] / length;
    column[k] = length;
    givens_rotate(krylov->rhs + k, krylov->cosine[k], krylov->sine[k]);
}

int gmres_solve(const LinearSystem *system, Vec *b, double goal) {
    Krylov *krylov = NEW(Krylov, 1);
    double *rhs = krylov->rhs;
    krylov->basis[0] = NEW(Vec, system->count);
    COPY(krylov->basis[0], b, system->count);
    rhs[0] = normalise(system, krylov->basis[0]);
    int count = 0;
    for (; count < MOST && fabs(rhs[count]) > goal; count++) {
        arnoldi_step(system, krylov, count);
        triangularise(krylov, count);
    }
    CLEAR(b, system->count);
    for (int k = count - 1; k >= 0; k--) {
        const double coefficient = rhs[k] / krylov->column[k][k];
        for (int j = 0; j < k; j++)
            rhs[j] -= coefficient * krylov->column[k][j];
        add_multiple(system, b, coefficient, krylov->basis[k]);
    }
    for (int k = 0; k <= count; k++)
        free(krylov->basis[k]);
    free(krylov);
    return count;
}
