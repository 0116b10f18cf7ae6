/* The problem of membrane/implicit.h as a quadratic function of y, summed triangle by triangle in
 * plain double precision. The solve finds its least value. */
#pragma once

#include "membrane/implicit.h"
#include "shell.h"

/* A triangle, with the gradient of each corner's weight. */
typedef struct {
    const int *corner;
    double area;
    Vec normal, slope[3];
} Flat;

static inline Flat flat_of(const Shell *s, const Vec *points, int t) {
    const Triangle *triangle = &sites_triangles(s->count)[t];
    const Vec across = sites_triangle_normal(*triangle, points);
    Flat flat = {triangle->corner, vec_norm(across) / 2, vec_unit(across)};
    for (int k = 0; k < 3; k++) {
        const Vec side =
            vec_sub(points[flat.corner[(k + 2) % 3]], points[flat.corner[(k + 1) % 3]]);
        flat.slope[k] = vec_scale(0.5 / flat.area, vec_cross(flat.normal, side));
    }
    return flat;
}

/* grad a : grad b */
static inline double flat_product(const Flat *flat, const Vec *a, const Vec *b) {
    double sum = 0;
    for (int j = 0; j < 3; j++)
        for (int k = 0; k < 3; k++)
            sum += vec_dot(flat->slope[j], flat->slope[k]) *
                   vec_dot(a[flat->corner[j]], b[flat->corner[k]]);
    return sum;
}

static inline double flat_divergence(const Flat *flat, const Vec *v) {
    double sum = 0;
    for (int k = 0; k < 3; k++)
        sum += vec_dot(flat->slope[k], v[flat->corner[k]]);
    return sum;
}

/* D:D, from the rates along two axes of the triangle's plane. */
static inline double flat_strain_rate2(const Flat *flat, const Vec *v) {
    const Vec first = vec_perpendicular(flat->normal),
              axes[2] = {first, vec_cross(flat->normal, first)};
    double rate[2][2] = {{0}};
    for (int ab = 0; ab < 4; ab++)
        for (int k = 0; k < 3; k++)
            rate[ab / 2][ab % 2] +=
                vec_dot(flat->slope[k], axes[ab / 2]) * vec_dot(v[flat->corner[k]], axes[ab % 2]);
    return square(rate[0][0]) + square(rate[1][1]) + square(rate[0][1] + rate[1][0]) / 2;
}

static inline double flat_mean(const Flat *flat, const real *values) {
    return ((double)values[flat->corner[0]] + values[flat->corner[1]] + values[flat->corner[2]]) /
           3;
}

/* What the function needs of a shape. */
typedef struct {
    const Shell *shell;
    const Implicit *problem;
    Flat flat[2 * ROOM], rest[2 * ROOM];
    double area[ROOM], rest_area[ROOM];
    Vec outward[ROOM], normal[ROOM];
} PlainStep;

/* Free it. */
static inline PlainStep *plain_step_new(const Shell *s, const Implicit *problem) {
    PlainStep *p = NEW(PlainStep, 1);
    p->shell = s;
    p->problem = problem;
    for (int t = 0; t < sites_triangle_count(s->count); t++) {
        p->flat[t] = flat_of(s, s->position, t);
        p->rest[t] = flat_of(s, s->stress_free, t);
    }
    plain_areas(s->position, s->count, p->area);
    plain_areas(s->stress_free, s->count, p->rest_area);
    plain_volume(s->position, s->count, p->outward);
    for (int i = 0; i < s->count; i++)
        p->normal[i] = vec_unit(p->outward[i]);
    return p;
}

/* Twice a triangle's part: its viscosity, its stiffness less any compression, and its curvature. */
static inline double plain_triangle(const PlainStep *p, int t, const Vec *y) {
    const Implicit *problem = p->problem;
    const Flat *flat = &p->flat[t], *rest = &p->rest[t];
    const Vec *x = p->shell->position;
    const double T = flat_product(rest, x, x), J = flat->area / rest->area;
    const Response law = elastic_at_midpoints(problem->moduli, lanes_of(T), lanes_of(J));
    const double s = fmax(law.shear[0], 0), shear = fmax(-2 * law.tension[0] * J, 0),
                 bulk =
                     fmax(J * (law.tension_by_dilation[0] * J + law.shear_by_dilation[0] * T), 0),
                 least_stretch2 = T / 2 - sqrt(fmax(T * T / 4 - J * J, 0)),
                 tension = fmax((law.tension[0] + flat_mean(flat, problem->tension)) * J,
                                -s * least_stretch2),
                 rate2 = flat_strain_rate2(flat, y), swelling2 = square(flat_divergence(flat, y));
    return 2 * flat->area * rate2 *
               (flat_mean(flat, problem->viscosity) +
                problem->dt * problem->moduli->bending * flat_product(flat, p->normal, p->normal)) +
           problem->dt * rest->area *
               (shear * (rate2 - swelling2 / 2) + bulk * swelling2 +
                2 * law.shear_by_trace[0] * square(flat_product(rest, x, y)) +
                s * flat_product(rest, y, y) + tension * flat_product(flat, y, y));
}

/* (y - u) . W (y - u) / 2, with the weight 0.15 of an edge. */
static inline double plain_drag(const PlainStep *p, const Vec *y) {
    const Implicit *problem = p->problem;
    const Shell *s = p->shell;
    double sum = 0;
    for (int i = 0; i < s->count; i++)
        sum += problem->drag * p->area[i] / (problem->coupling ? problem->coupling[i] : 1) *
               square(vec_distance(y[i], quad_vec(problem->target[i])));
    const Edges edges = sites_edges(s->count);
    for (int e = 0; e < sites_edge_count(s->count); e++) {
        const int a = edges.ends[e][0], b = edges.ends[e][1];
        sum += 0.15 * problem->smoothing * (p->area[a] + p->area[b]) / 2 *
               fmin(1, square(problem->spacing / vec_distance(s->position[a], s->position[b]))) *
               square(vec_distance(vec_sub(y[a], y[b]), vec_sub(quad_vec(problem->target[a]),
                                                                quad_vec(problem->target[b]))));
    }
    return sum / 2;
}

/* The function. It also sets each site's tension at the step's end. */
static inline double plain_step_value(const PlainStep *p, const Vec *y, double *tension) {
    const Implicit *problem = p->problem;
    const int count = p->shell->count;
    double sum = plain_drag(p, y), growth[ROOM], bending[ROOM];
    CLEAR(growth, count);
    CLEAR(bending, count);
    for (int t = 0; t < sites_triangle_count(count); t++) {
        const Flat *flat = &p->flat[t];
        sum += plain_triangle(p, t, y) / 2;
        for (int j = 0; j < 3; j++) {
            const int site = flat->corner[j];
            growth[site] += flat->area / 3 * flat_divergence(flat, y);
            for (int k = 0; k < 3; k++)
                bending[site] += flat->area * vec_dot(flat->slope[j], flat->slope[k]) *
                                 vec_dot(p->normal[site], y[flat->corner[k]]);
        }
    }
    const double least = elastic_at_sites(problem->moduli, lanes_of(1)).tension_by_dilation[0] / 2;
    for (int i = 0; i < count; i++) {
        const Response law =
            elastic_at_sites(problem->moduli, lanes_of(p->area[i] / p->rest_area[i]));
        const double rise =
            problem->dt * fmax(law.tension_by_dilation[0], least) * growth[i] / p->rest_area[i];
        tension[i] = law.tension[0] + rise;
        sum += (law.tension[0] + rise / 2) * growth[i] -
               vec_dot(quad_vec(problem->known[i]), y[i]) +
               problem->dt * problem->moduli->bending * square(bending[i]) / (2 * p->area[i]);
    }
    return sum;
}
