#include "base/vec.h"

#include <lapacke.h>

#include "base/blas.h"
#include "base/fail.h"

Vec vec_mean(const Vec *points, int count) {
    Vec sum = vec(0, 0, 0);
    for (int i = 0; i < count; i++)
        sum = vec_add(sum, points[i]);
    return vec_scale(1.0 / count, sum);
}

Vec vec_perpendicular(Vec unit) {
    return vec_unit(vec_cross(unit, fabs(unit.x) < 0.5 ? vec(1, 0, 0) : vec(0, 1, 0)));
}

Matrix matrix_diagonal(Vec diagonal) {
    return (Matrix){{vec(diagonal.x, 0, 0), vec(0, diagonal.y, 0), vec(0, 0, diagonal.z)}};
}

Matrix matrix_inverse_symmetric(Matrix m) {
    Matrix inverse;
    const double determinant = vec_dot(m.row[0], vec_cross(m.row[1], m.row[2]));
    for (int a = 0; a < 3; a++)
        inverse.row[a] =
            vec_scale(1 / determinant, vec_cross(m.row[(a + 1) % 3], m.row[(a + 2) % 3]));
    return inverse;
}

Matrix matrix_product(Matrix a, Matrix b) {
    Matrix product = matrix_diagonal(vec(0, 0, 0));
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++)
            product.row[i] = vec_step(product.row[i], a.row[i].at[k], b.row[k]);
    return product;
}

Matrix matrix_rotation(Vec axis, double angle) {
    const double c = cos(angle);
    const Vec s = vec_scale(sin(angle), axis);
    Matrix m = {{vec(c, -s.z, s.y), vec(s.z, c, -s.x), vec(-s.y, s.x, c)}};
    for (int i = 0; i < 3; i++)
        m.row[i] = vec_step(m.row[i], (1 - c) * axis.at[i], axis);
    return m;
}

Matrix matrix_turning(Vec from, Vec to) {
    const Vec axis = vec_cross(from, to);
    const double sine = vec_norm(axis);
    return matrix_rotation(sine > 1e-12 ? vec_unit(axis) : vec_perpendicular(from),
                           atan2(sine, vec_dot(from, to)));
}

/* The rotation's quaternion is the leading eigenvector of the matrix of Horn (1987). */
Matrix matrix_best_rotation(const Vec *from, const Vec *to, int count) {
    const Vec from_mean = vec_mean(from, count), to_mean = vec_mean(to, count);
    Vec s[3] = {{{0}}};
    for (int i = 0; i < count; i++)
        for (int a = 0; a < 3; a++)
            s[a] = vec_step(s[a], from[i].at[a] - from_mean.at[a], vec_sub(to[i], to_mean));
    double values[4];
    double n[4][4] = {{s[0].x + s[1].y + s[2].z, s[1].z - s[2].y, s[2].x - s[0].z, s[0].y - s[1].x},
                      {0, s[0].x - s[1].y - s[2].z, s[0].y + s[1].x, s[2].x + s[0].z},
                      {0, 0, s[1].y - s[0].x - s[2].z, s[1].z + s[2].y},
                      {0, 0, 0, s[2].z - s[0].x - s[1].y}};
    blas_prepare();
    if (LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'L', 4, (double *)n, 4, values) != 0)
        return matrix_diagonal(vec(NAN, NAN, NAN));
    const Vec axis = vec(n[3][1], n[3][2], n[3][3]);
    return matrix_rotation(vec_unit(axis), 2 * atan2(vec_norm(axis), n[3][0]));
}

Vec matrix_eigen(Matrix m, Matrix *vectors) {
    blas_prepare();
    Vec values;
    *vectors = m;
    REQUIRE(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'L', 3, (double *)vectors, 3, values.at) == 0,
            "a cell has no principal axes: its shape is degenerate");
    return values;
}

double matrix_shear_rate(Matrix gradient) {
    double sum = 0;
    for (int k = 0; k < 9; k++) {
        const double twice = gradient.row[k / 3].at[k % 3] + gradient.row[k % 3].at[k / 3];
        sum += twice * twice / 2;
    }
    return sqrt(sum);
}
