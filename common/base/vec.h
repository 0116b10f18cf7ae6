/* Vectors and 3 x 3 matrices in double precision. */
#pragma once

#include <math.h>

typedef union {
    struct {
        double x, y, z;
    };
    double at[3];
} Vec;

typedef struct {
    Vec row[3];
} Matrix;

static inline Vec vec(double x, double y, double z) {
    return (Vec){{x, y, z}};
}

static inline Vec vec_add(Vec a, Vec b) {
    return vec(a.x + b.x, a.y + b.y, a.z + b.z);
}

static inline Vec vec_sub(Vec a, Vec b) {
    return vec(a.x - b.x, a.y - b.y, a.z - b.z);
}

static inline Vec vec_scale(double s, Vec a) {
    return vec(s * a.x, s * a.y, s * a.z);
}

/* a + s b */
static inline Vec vec_step(Vec a, double s, Vec b) {
    return vec_add(a, vec_scale(s, b));
}

static inline double vec_dot(Vec a, Vec b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec vec_cross(Vec a, Vec b) {
    return vec(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

/* The normal of the triangle abc, with a length of twice its area. */
static inline Vec vec_triangle_normal(Vec a, Vec b, Vec c) {
    return vec_cross(vec_sub(b, a), vec_sub(c, a));
}

static inline double vec_norm(Vec a) {
    return sqrt(vec_dot(a, a));
}

static inline double vec_distance(Vec a, Vec b) {
    return vec_norm(vec_sub(a, b));
}

/* The zero vector is returned unchanged. */
static inline Vec vec_unit(Vec a) {
    const double norm = vec_norm(a);
    return norm > 0 ? vec_scale(1 / norm, a) : a;
}

/* The part of `a` that is tangent to a surface with this unit normal. */
static inline Vec vec_tangential(Vec a, Vec normal) {
    return vec_step(a, -vec_dot(a, normal), normal);
}

static inline Vec matrix_apply(Matrix m, Vec a) {
    return vec(vec_dot(m.row[0], a), vec_dot(m.row[1], a), vec_dot(m.row[2], a));
}

Vec vec_mean(const Vec *points, int count);

/* The signed solid angle of the triangle with corners in the directions a, b and c (Van Oosterom
 * and Strackee, 1983). */
static inline double vec_solid_angle(Vec a, Vec b, Vec c) {
    a = vec_unit(a);
    b = vec_unit(b);
    c = vec_unit(c);
    return 2 *
           atan2(vec_dot(a, vec_cross(b, c)), 1 + vec_dot(a, b) + vec_dot(b, c) + vec_dot(c, a));
}

/* Some unit vector at right angles to a unit vector. */
Vec vec_perpendicular(Vec unit);

/* sum += weight a a' */
static inline void matrix_add_outer(Matrix *sum, double weight, Vec a) {
    for (int i = 0; i < 3; i++)
        sum->row[i] = vec_step(sum->row[i], weight * a.at[i], a);
}

/* sqrt(2 E : E), for the symmetric part E of a velocity's gradient. */
double matrix_shear_rate(Matrix gradient);

Matrix matrix_diagonal(Vec diagonal);
Matrix matrix_product(Matrix a, Matrix b);
Matrix matrix_inverse_symmetric(Matrix m);

/* A right-handed rotation about a unit axis. */
Matrix matrix_rotation(Vec axis, double angle);

/* The smallest rotation that takes the unit vector `from` to the unit vector `to`. */
Matrix matrix_turning(Vec from, Vec to);

/* The least-squares rotation of the points `from` on to the points `to`, each set about its mean.
 * The result is NaN if the points are. */
Matrix matrix_best_rotation(const Vec *from, const Vec *to, int count);

/* Returns a symmetric matrix's eigenvalues, ascending; `vectors` gets unit eigenvectors as rows. */
Vec matrix_eigen(Matrix m, Matrix *vectors);
