#include "membrane/interior.h"

#include <lapacke.h>

#include "base/blas.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/lamb.h"

/* The fraction added to G's diagonal, since in a thin cell some solutions are nearly dependent. */
static const double REGULARISATION = 1e-10;

/* Sums are in double precision, whatever the working one. A vector has WIDE doubles, and matrix
 * products go RUN columns at a time. */
enum { WIDE = VECTOR_BYTES / 8, RUN = 32 };
typedef double Wide __attribute__((vector_size(VECTOR_BYTES), aligned(8)));

struct Interior {
    Lamb lamb;
    int terms, row; /* the monomials in a stress; the padded length of a row of G */
    Powers powers;  /* up to the degree of a product of two stresses */
    int *product;   /* [term][term]: the index of the product of two monomials */
    double *moments, *gram, *moment_matrix, *partial, *values;
    Wide *sums, *series;
};

Interior *interior_new(int degree) {
    blas_prepare();
    Interior *self = NEW(Interior, 1);
    const Lamb lamb = lamb_new(degree);
    const Powers powers = powers_new(2 * degree - 2);
    const int64_t terms = powers_count(degree - 1), row = round_up(lamb.count, RUN) + WIDE;
    *self = (Interior){lamb,
                       (int)terms,
                       (int)row,
                       powers,
                       NEW(int, terms *terms),
                       NEW(double, powers.count),
                       NEW(double, row *row),
                       NEW(double, terms *round_up((int)terms, RUN)),
                       NEW(double, terms *RUN),
                       NEW(double, row),
                       NEW(Wide, max_int(powers.count, TENSOR_PARTS * (int)terms)),
                       NEW(Wide, (int64_t)3 * powers.count)};
    for (int k = 0; k < terms * terms; k++) {
        const int *a = powers.of[k / terms].power, *b = powers.of[k % terms].power;
        self->product[k] = powers_index(a[0] + b[0], a[1] + b[1], a[2] + b[2]);
    }
    return self;
}

void interior_free(Interior *interior) {
    if (!interior)
        return;
    lamb_free(&interior->lamb);
    FREE_ALL(interior->powers.of, interior->product, interior->moments, interior->gram,
             interior->moment_matrix, interior->partial, interior->values, interior->sums,
             interior->series, interior);
}

static double wide_sum(Wide a) {
    double sum = 0;
    for (int i = 0; i < WIDE; i++)
        sum += a[i];
    return sum;
}

/* Advances the series of find_moments to `degree`, in place, and adds its coefficients to `sums`.
 * They are stored in a triangle, by the sum of the powers of y and z and then by the power of z;
 * the entries around that triangle are zero. */
KERNEL void raise_degree(Wide (*series)[3], int degree, Wide x[3][3], Wide *sums) {
    for (ptrdiff_t s = degree; s >= 0; s--) {
        Wide(*row)[3] = series + (s + 1) * (s + 2) / 2, (*below)[3] = row - (s + 1);
        Wide before[3] = {{0}};
        for (ptrdiff_t z = 0; z <= s; z++) {
            Wide sum = {0};
#pragma GCC unroll 3
            for (int k = 0; k < 3; k++) {
                const Wide under = below[z][k];
                sum += x[k][1] * under + x[k][2] * before[k];
                row[z][k] = sum = s < degree ? sum + x[k][0] * row[z][k] : sum;
                before[k] = under;
            }
            sums[s * (s + 1) / 2 + z] += sum;
        }
    }
}

/* Integrates the monomials over the volume inside the triangles, exactly, so that G is positive
 * definite. Over the cone from the origin to the corners a, b and c, the integral of x^p is
 * det(a, b, c) p! / (|p| + 3)! times the coefficient of t^p in
 *     1 / ((1 - a . t) (1 - b . t) (1 - c . t)). */
static void find_moments(const Interior *self, const SiteMesh *mesh, double scale) {
    const int count = self->powers.count, triangles = sites_triangle_count(mesh->rings->count);
    Wide(*series)[3] = (Wide(*)[3])self->series;
    CLEAR(self->sums, count);
    CLEAR(series, count);
    for (int first = 0; first < triangles; first += WIDE) {
        Wide x[3][3] = {{{0}}};
        for (int i = 0; i < min_int(WIDE, triangles - first); i++)
            for (int k = 0; k < 3; k++) {
                const Quad corner = *quad_at(mesh->point, mesh->rings->facets[first + i].corner[k]);
                for (int a = 0; a < 3; a++)
                    x[k][a][i] = scale * corner[a];
            }
        const Wide cone = x[0][0] * (x[1][1] * x[2][2] - x[1][2] * x[2][1]) +
                          x[0][1] * (x[1][2] * x[2][0] - x[1][0] * x[2][2]) +
                          x[0][2] * (x[1][0] * x[2][1] - x[1][1] * x[2][0]);
        self->sums[0] += series[1][0] = series[1][1] = series[1][2] = cone;
        for (int degree = 1; powers_count(degree) <= count; degree++)
            raise_degree(series, degree, x, self->sums + powers_count(degree - 1));
    }
    for (int p = 0; p < count; p++)
        self->moments[p] = self->powers.of[p].cone * wide_sum(self->sums[p]);
}

/* to += the sum over a solution's terms of its value times its row of a table, for RUN values. */
KERNEL void add_rows(double *restrict to, const Terms *terms, ptrdiff_t solution,
                     const double *restrict table, ptrdiff_t step) {
    Wide sum[RUN / WIDE];
    memcpy(sum, to, sizeof sum);
    for (const Term *t = terms->all + terms->start[solution];
         t < terms->all + terms->start[solution + 1]; t++)
#pragma GCC unroll 16
        for (ptrdiff_t i = 0; i < RUN / WIDE; i++)
            sum[i] += t->value * *(const Wide *)(table + t->power * step + i * WIDE);
    memcpy(to, sum, sizeof sum);
}

/* Sets one triangular half of G, the sum over the parts of E of E H E', where H has the moments. */
static void find_gram(const Interior *self) {
    const Lamb *lamb = &self->lamb;
    const ptrdiff_t terms = self->terms, padded = round_up(self->terms, RUN), row = self->row;
    for (ptrdiff_t k = 0; k < terms * terms; k++)
        self->moment_matrix[k / terms * padded + k % terms] = self->moments[self->product[k]];
    CLEAR(self->gram, row * row);
    for (int part = 0; part < STRAIN_PARTS; part++) {
        const Terms *strain = &lamb->strain[part];
        for (ptrdiff_t first = 0; first < lamb->count; first += RUN) {
            for (ptrdiff_t k = first; k < first + RUN && k < lamb->count; k++) {
                CLEAR(self->values, padded);
                for (ptrdiff_t p = 0; p < terms; p += RUN)
                    add_rows(self->values + p, strain, k, self->moment_matrix + p, padded);
                for (ptrdiff_t p = 0; p < terms; p++)
                    self->partial[p * RUN + k - first] = self->values[p];
            }
            for (ptrdiff_t k = first; k < lamb->count; k++)
                add_rows(self->gram + k * row + first, strain, k, self->partial, RUN);
        }
    }
    for (ptrdiff_t k = 0; k < lamb->count; k++)
        self->gram[k * row + k] *= 1 + REGULARISATION;
}

/* For WIDE sites from `first`, sets their vector areas, and their monomials in self->series. */
KERNEL void load_sites(const Interior *self, const SiteMesh *mesh, int first, double scale,
                       Wide area[3]) {
    Wide x[3] = {{0}};
    for (int i = 0; i < WIDE; i++)
        for (int a = 0; a < 3; a++) {
            x[a][i] = scale * mesh->point[first + i][a];
            area[a][i] = mesh->normal[first + i][a] * mesh->normal[first + i][3];
        }
    Wide *power = self->series;
    power[0] = (Wide){0} + 1;
    for (int p = 1; p < self->terms; p++) {
        const Power *of = &self->powers.of[p];
        power[p] = x[of->axis] * power[of->less[of->axis]];
    }
}

/* Sets self->values to T v. */
static void project_velocity(const Interior *self, const SiteMesh *mesh, double scale,
                             const Quad *velocity) {
    const Wide *power = self->series;
    Wide(*sums)[TENSOR_PARTS] = (Wide(*)[TENSOR_PARTS])self->sums;
    CLEAR(sums, self->terms);
    for (int first = 0; first < mesh->rings->count; first += WIDE) {
        Wide n[3] = {{0}}, v[3];
        double components[3][WIDE];
        load_sites(self, mesh, first, scale, n);
        for (int k = 0; k < 3 * WIDE; k++)
            components[k % 3][k / 3] = velocity[first + k / 3][k % 3];
        memcpy(v, components, sizeof v);
        const Wide flux[TENSOR_PARTS] = {v[0] * n[0],
                                         v[1] * n[1],
                                         v[2] * n[2],
                                         v[1] * n[2] + v[2] * n[1],
                                         v[2] * n[0] + v[0] * n[2],
                                         v[0] * n[1] + v[1] * n[0]};
        for (int p = 0; p < self->terms; p++)
            for (int part = 0; part < TENSOR_PARTS; part++)
                sums[p][part] += power[p] * flux[part];
    }
    CLEAR(self->values, self->lamb.count);
    for (int part = 0; part < TENSOR_PARTS; part++) {
        const Terms *stress = &self->lamb.stress[part];
        for (int p = 0; p < self->terms; p++)
            self->partial[p] = wide_sum(sums[p][part]);
        for (int k = 0; k < self->lamb.count; k++)
            for (int t = stress->start[k]; t < stress->start[k + 1]; t++)
                self->values[k] += stress->all[t].value * self->partial[stress->all[t].power];
    }
}

/* Sets `force` to `multiple` times T' self->values. */
static void find_tractions(const Interior *self, const SiteMesh *mesh, double scale,
                           double multiple, Quad *force) {
    const Wide *power = self->series;
    double(*total_stress)[TENSOR_PARTS] = (double(*)[TENSOR_PARTS])self->partial;
    CLEAR(total_stress, self->terms);
    for (int part = 0; part < TENSOR_PARTS; part++) {
        const Terms *stress = &self->lamb.stress[part];
        for (int k = 0; k < self->lamb.count; k++)
            for (int t = stress->start[k]; t < stress->start[k + 1]; t++)
                total_stress[stress->all[t].power][part] +=
                    multiple * stress->all[t].value * self->values[k];
    }
    for (int first = 0; first < mesh->rings->count; first += WIDE) {
        Wide n[3] = {{0}}, s[TENSOR_PARTS] = {{0}};
        load_sites(self, mesh, first, scale, n);
        for (int p = 0; p < self->terms; p++)
            for (int part = 0; part < TENSOR_PARTS; part++)
                s[part] += power[p] * total_stress[p][part];
        const Wide f[3] = {s[0] * n[0] + s[5] * n[1] + s[4] * n[2],
                           s[5] * n[0] + s[1] * n[1] + s[3] * n[2],
                           s[4] * n[0] + s[3] * n[1] + s[2] * n[2]};
        for (int i = 0; i < WIDE; i++)
            force[first + i] = quad_of(vec(f[0][i], f[1][i], f[2][i]), 0);
    }
}

/* The scale makes the positions of order 1. */
Dissipation interior_dissipation(Interior *interior, const SiteMesh *mesh) {
    const double scale = sqrt(4 * M_PI / mesh->area);
    find_moments(interior, mesh, scale);
    find_gram(interior);
    return (Dissipation){&interior->lamb, &interior->powers, interior->gram, interior->row, scale};
}

bool interior_resistance(Interior *interior, const SiteMesh *mesh, const Quad *velocity,
                         Quad *force) {
    const double scale = interior_dissipation(interior, mesh).scale;
    const int count = interior->lamb.count, row = interior->row;
    CLEAR(force, rings_padded(mesh->rings->count));
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', count, interior->gram, row) != 0)
        return false;
    project_velocity(interior, mesh, scale, velocity);
    LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, 'U', count, 1, interior->gram, row, interior->values,
                        row);
    find_tractions(interior, mesh, scale, scale * scale * scale, force);
    return true;
}
