#include "membrane/cytoplasm.h"

#include <cblas.h>
#include <lapacke.h>

#include "base/memory.h"

enum { RIGID_MOTIONS = 6 };

/* The fraction added to the fit's diagonal, since on a thin cell some solutions are nearly
 * dependent. */
static const double REGULARISATION = 1e-10;

/* With the sites' areas A, and the fit's basis U made orthonormal in them, the matrix is
 *     drag A + (A U) (viscosity G - drag) (A U)'.
 * All matrices are stored by columns. */
struct Cytoplasm {
    int rows, count; /* three for each site; the solutions, after the rigid motions */
    const SiteMesh *mesh;
    double drag;
    double *basis;  /* A U */
    double *core;   /* viscosity G - drag */
    double *factor; /* Cholesky's, of the fit */
    double *values, *coefficients;
};

/* A bound on `count`. */
static int64_t most_columns(int sites) {
    return (int64_t)3 * (interior_degree(sites) + 2) * (interior_degree(sites) + 2);
}

double cytoplasm_bytes(int sites) {
    return (double)sizeof(double) *
           (double)(most_columns(sites) * ((int64_t)3 * sites + 2 * most_columns(sites)));
}

Cytoplasm *cytoplasm_new(int sites) {
    const int64_t most = most_columns(sites), rows = (int64_t)3 * sites;
    Cytoplasm *self = NEW(Cytoplasm, 1);
    *self = (Cytoplasm){(int)rows,
                        .basis = NEW(double, rows *most),
                        NEW(double, most *most),
                        NEW(double, most *most),
                        NEW(double, rows),
                        NEW(double, 2 * most)};
    return self;
}

void cytoplasm_free(Cytoplasm *cytoplasm) {
    if (cytoplasm)
        FREE_ALL(cytoplasm->basis, cytoplasm->core, cytoplasm->factor, cytoplasm->values,
                 cytoplasm->coefficients, cytoplasm);
}

/* Sets each column of the basis to a velocity at the sites, times the root of their areas. A column
 * has all of the x components first, then y, then z. */
static void sample_velocities(const Cytoplasm *self, const Dissipation *within, int degree) {
    const ptrdiff_t sites = self->rows / 3, rows = self->rows;
    const Quad *point = self->mesh->point;
    double *monomials = NEW(double, powers_count(degree) * sites);
    for (ptrdiff_t i = 0; i < sites; i++)
        monomials[i] = sqrt(point[i][3]);
    for (ptrdiff_t p = 1; p < powers_count(degree); p++) {
        const Power *of = &within->powers->of[p];
        for (ptrdiff_t i = 0; i < sites; i++)
            monomials[p * sites + i] =
                within->scale * point[i][of->axis] * monomials[of->less[of->axis] * sites + i];
    }
    CLEAR(self->basis, rows * self->count);
    for (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        double *spin = self->basis + (3 + a) * rows;
        COPY(self->basis + a * rows + a * sites, monomials, sites);
        cblas_daxpy((int)sites, 1, monomials + powers_index(b == 0, b == 1, b == 2) * sites, 1,
                    spin + c * sites, 1);
        cblas_daxpy((int)sites, -1, monomials + powers_index(c == 0, c == 1, c == 2) * sites, 1,
                    spin + b * sites, 1);
        const Terms *terms = &within->lamb->velocity[a];
        for (int k = 0; k < within->lamb->count; k++)
            for (const Term *t = terms->all + terms->start[k]; t < terms->all + terms->start[k + 1];
                 t++)
                cblas_daxpy((int)sites, t->value, monomials + t->power * sites, 1,
                            self->basis + (RIGID_MOTIONS + k) * rows + a * sites, 1);
    }
    free(monomials);
}

/* Sets the core from G and the factor R of the fit: G becomes R'^-1 G R^-1. */
static void find_core(const Cytoplasm *self, const Dissipation *within, double viscosity) {
    const ptrdiff_t count = self->count;
    CLEAR(self->core, count * count);
    for (ptrdiff_t k = 0; k < within->lamb->count; k++)
        for (ptrdiff_t l = 0; l <= k; l++)
            self->core[(RIGID_MOTIONS + k) * count + RIGID_MOTIONS + l] =
                viscosity / within->scale * within->gram[k * within->stride + l];
    LAPACKE_dsygst_work(LAPACK_COL_MAJOR, 1, 'U', self->count, self->core, self->count,
                        self->factor, self->count);
    for (ptrdiff_t k = 0; k < count; k++)
        self->core[k * count + k] -= self->drag;
}

bool cytoplasm_update(Cytoplasm *cytoplasm, Interior *interior, const SiteMesh *mesh,
                      double viscosity) {
    Cytoplasm *self = cytoplasm;
    const Dissipation within = interior_dissipation(interior, mesh);
    const int sites = self->rows / 3, degree = interior_degree(sites),
              count = RIGID_MOTIONS + within.lamb->count;
    self->mesh = mesh;
    self->count = count;
    self->drag = 2 * viscosity * (degree + 2) * within.scale;
    sample_velocities(self, &within, degree);
    cblas_dsyrk(CblasColMajor, CblasUpper, CblasTrans, count, self->rows, 1, self->basis,
                self->rows, 0, self->factor, count);
    for (ptrdiff_t k = RIGID_MOTIONS; k < count; k++)
        self->factor[k * count + k] *= 1 + REGULARISATION;
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', count, self->factor, count) != 0) {
        self->drag = self->count = 0;
        return false;
    }
    cblas_dtrsm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, self->rows,
                count, 1, self->factor, count, self->basis, self->rows);
    for (int i = 0; i < sites; i++)
        self->values[i] = sqrt(mesh->point[i][3]);
    for (double *column = self->basis; column < self->basis + (ptrdiff_t)count * self->rows;
         column += sites)
        for (int i = 0; i < sites; i++)
            column[i] *= self->values[i];
    find_core(self, &within, viscosity);
    return true;
}

void cytoplasm_resist(const Cytoplasm *cytoplasm, const Quad *velocity, Quad *force) {
    const Cytoplasm *self = cytoplasm;
    const int sites = self->rows / 3, count = self->count;
    double *fit = self->coefficients, *load = fit + count;
    for (int a = 0; a < 3; a++)
        for (int i = 0; i < sites; i++)
            self->values[a * sites + i] = velocity[i][a];
    if (count > 0) {
        cblas_dgemv(CblasColMajor, CblasTrans, self->rows, count, 1, self->basis, self->rows,
                    self->values, 1, 0, fit, 1);
        cblas_dsymv(CblasColMajor, CblasUpper, count, 1, self->core, count, fit, 1, 0, load, 1);
    }
    for (int a = 0; a < 3; a++)
        for (int i = 0; i < sites; i++)
            self->values[a * sites + i] *= self->drag * self->mesh->point[i][3];
    cblas_dgemv(CblasColMajor, CblasNoTrans, self->rows, count, 1, self->basis, self->rows, load, 1,
                1, self->values, 1);
    CLEAR(force, rings_padded(sites));
    for (int a = 0; a < 3; a++)
        for (int i = 0; i < sites; i++)
            force[i][a] = (real)self->values[a * sites + i];
}

double cytoplasm_drag(const Cytoplasm *cytoplasm) {
    return cytoplasm->drag;
}
