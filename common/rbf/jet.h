/* A jet: a function's value with its first and second derivatives at a site.
 *
 * Each site has a chart of its own, the sphere's tangent plane there, with axes east and north.
 * Unlike longitude and latitude it is well scaled at the poles, and the forces are written
 * covariantly, so any chart serves. */
#pragma once

#include "base/vec.h"

enum { JET_VALUE, JET_1, JET_2, JET_11, JET_12, JET_22, JET_TERMS };

typedef struct {
    double term[JET_TERMS];
} Jet;

typedef struct {
    Vec site, east, north;
} Chart;

static inline Chart jet_chart(Vec site) {
    const Vec east = vec_unit(vec(-site.y, site.x, 0));
    return (Chart){site, east, vec_cross(site, east)};
}

/* The jet of the function x -> direction . x on the sphere. */
static inline Jet jet_linear(const Chart *chart, Vec direction) {
    const double value = vec_dot(chart->site, direction);
    return (Jet){{value, vec_dot(chart->east, direction), vec_dot(chart->north, direction), -value,
                  0, -value}};
}

/* s a + t b */
static inline Jet jet_combine(double s, Jet a, double t, Jet b) {
    for (int i = 0; i < JET_TERMS; i++)
        a.term[i] = s * a.term[i] + t * b.term[i];
    return a;
}

static inline Jet jet_product(Jet f, Jet g) {
    const double *a = f.term, *b = g.term;
    return (Jet){{a[0] * b[0], a[1] * b[0] + a[0] * b[1], a[2] * b[0] + a[0] * b[2],
                  a[3] * b[0] + 2 * a[1] * b[1] + a[0] * b[3],
                  a[4] * b[0] + a[1] * b[2] + a[2] * b[1] + a[0] * b[4],
                  a[5] * b[0] + 2 * a[2] * b[2] + a[0] * b[5]}};
}
