/* One cell with its sheet, and the flat triangles' measures in plain double precision. */
#pragma once

#include "base/numbers.h"
#include "base/random.h"
#include "membrane/elastic.h"
#include "models/shape.h"
#include "wave.h"

/* A multiple of any LANES. */
enum { ROOM = 2560 };

typedef struct {
    Cell cell;
    int count;
    Stencils stencils;
    const RestShape *rest;
    Moduli moduli;
    Vec stress_free[ROOM], position[ROOM];
    Quad point[ROOM], normal[ROOM];
    SiteMesh mesh;
} Shell;

/* It is bent out of its stress-free shape by a share of its radius. */
static inline Shell *shell_new(Cell cell, int count, double deformation) {
    Shell *s = NEW(Shell, 1);
    cell.sites.data = s->count = count;
    cell.radius = cell.kind == KIND_PLATELET ? 1.55 : 3.91;
    s->cell = cell;
    s->stencils = stencils_build(count);
    s->rest = rest_shape_of(&cell, &s->stencils);
    s->moduli = elastic_moduli(&cell);
    Vec *points = shape_points(&cell);
    for (int i = 0; i < count; i++) {
        s->stress_free[i] = points[i];
        s->position[i] =
            vec_step(points[i], deformation * cell.radius, wave(points[i], 1.2 / cell.radius));
    }
    free(points);
    s->mesh = (SiteMesh){rings_of(count), .point = s->point, .normal = s->normal};
    site_mesh_update(&s->mesh, s->position);
    return s;
}

static inline void shell_free(Shell *s) {
    stencils_free(&s->stencils);
    free(s);
}

/* Gives it its stress-free shape, at another size. */
static inline void shell_swell(Shell *s, double stretch) {
    for (int i = 0; i < s->count; i++)
        s->position[i] = vec_scale(stretch, s->stress_free[i]);
    site_mesh_update(&s->mesh, s->position);
}

static inline void shell_noise(const Shell *s, int seed, Quad *field) {
    Random random = random_start(seed, "noise");
    for (int i = 0; i < s->count; i++)
        field[i] = quad_of(random_direction(&random), 0);
}

static inline double shell_dot(const Shell *s, const Quad *a, const Quad *b) {
    double sum = 0;
    for (int i = 0; i < s->count; i++)
        sum += vec_dot(quad_vec(a[i]), quad_vec(b[i]));
    return sum;
}

/* The larger of the net force and the net torque over the radius, over the sum of the sizes. */
static inline double shell_imbalance(const Shell *s, const Quad *forces) {
    Vec sum = vec(0, 0, 0), torque = sum;
    double size = 0;
    for (int i = 0; i < s->count; i++) {
        sum = vec_add(sum, quad_vec(forces[i]));
        torque = vec_add(torque, vec_cross(quad_vec(s->point[i]), quad_vec(forces[i])));
        size += vec_norm(quad_vec(forces[i]));
    }
    return worse(vec_norm(sum), vec_norm(torque) / s->cell.radius) / size;
}

/* Each site's third of its triangles. */
static inline void plain_areas(const Vec *points, int count, double *areas) {
    const Triangle *triangles = sites_triangles(count);
    CLEAR(areas, count);
    for (int t = 0; t < sites_triangle_count(count); t++)
        for (int k = 0; k < 3; k++)
            areas[triangles[t].corner[k]] +=
                vec_norm(sites_triangle_normal(triangles[t], points)) / 6;
}

/* The volume, and its gradient. */
static inline double plain_volume(const Vec *points, int count, Vec *gradient) {
    double volume = 0;
    CLEAR(gradient, count);
    for (int t = 0; t < sites_triangle_count(count); t++) {
        const int *c = sites_triangles(count)[t].corner;
        volume += vec_dot(points[c[0]], vec_cross(points[c[1]], points[c[2]])) / 6;
        for (int k = 0; k < 3; k++)
            gradient[c[k]] = vec_step(gradient[c[k]], 1.0 / 6,
                                      vec_cross(points[c[(k + 1) % 3]], points[c[(k + 2) % 3]]));
    }
    return volume;
}

/* The laws as their headers give them. */
static inline double plain_law(int law, double E, double G, double T, double J) {
    const double I1 = T - 2, I2 = J * J - 1;
    return law == LAW_SKALAK        ? E / 4 * (I1 * I1 + 2 * I1 - 2 * I2) + G / 4 * I2 * I2
           : law == LAW_NEO_HOOKEAN ? E / 2 * (T / J - 2) + G / 2 * square(J - 1)
                                    : E / 2 * (T - 3 + 1 / (J * J));
}

/* Adds the force of the midpoints' energy and of the sites', and returns the midpoints' sums. */
static inline ElasticSums shell_add_forces(const Shell *s, double pressure, Quad *forces) {
    static Quad points[ROOM];
    COPY(points, s->point, ROOM);
    for (int i = 0; i < s->count; i++) {
        const double dilation = s->point[i][3] / s->rest->site_area[i / LANES][i % LANES];
        points[i][3] = elastic_at_sites(&s->moduli, lanes_of(dilation)).tension[0];
    }
    elastic_add_tensions(s->mesh.rings, points, NULL, forces);
    return elastic_add_forces(s->rest, &s->moduli, s->point, pressure, forces);
}
