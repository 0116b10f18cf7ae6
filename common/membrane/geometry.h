/* The differential geometry of a surface from its jets, one vector of sites at a time.
 *
 * A symmetric tensor is stored as its 11, 12 and 22 entries, so entry (a, b) is at a + b. */
#pragma once

#include <stddef.h>

#include "base/triple.h"
#include "rbf/interpolant.h"

/* The jets of a vector field over one block: its components are `stride` apart. */
typedef struct {
    const real *x;
    ptrdiff_t stride;
} Jets;

KERNEL Triple jets_term(Jets jets, ptrdiff_t term, ptrdiff_t lane) {
    const real *x = jets.x + term * BLOCK + lane;
    return (Triple){lanes_load(x), lanes_load(x + jets.stride), lanes_load(x + 2 * jets.stride)};
}

/* The trace of t with the inverse metric g. */
KERNEL Lanes tensor_trace(const Lanes g[3], const Lanes t[3]) {
    return g[0] * t[0] + 2 * g[1] * t[1] + g[2] * t[2];
}

KERNEL Triple triple_trace(const Lanes g[3], const Triple t[3]) {
    return triple_step(triple_mix(g[0], t[0], 2 * g[1], t[1]), g[2], t[2]);
}

typedef struct {
    Triple tangent[2], second[3]; /* X_a, X_ab */
    Triple dual[2];               /* X^a = g^ab X_b */
    Triple normal;                /* outward */
    Lanes area;                   /* sqrt(det g): area per area of the unit sphere */
    Lanes inverse[3];             /* g^ab */
    Lanes christoffel[2][3];      /* X^c . X_ab */
    Lanes bend[3];                /* b_ab = n . X_ab */
    Lanes mean, gauss;            /* H, which is negative on a sphere, and K */
} Geometry;

KERNEL Geometry geometry_at(Jets shape, ptrdiff_t lane) {
    Geometry g;
    g.tangent[0] = jets_term(shape, JET_1, lane);
    g.tangent[1] = jets_term(shape, JET_2, lane);
    const Triple across = triple_cross(g.tangent[0], g.tangent[1]);
    const Lanes determinant = triple_dot(across, across), reciprocal = 1 / determinant;
    g.area = lanes_sqrt(determinant);
    g.normal = triple_scale(g.area * reciprocal, across);
    g.inverse[0] = reciprocal * triple_dot(g.tangent[1], g.tangent[1]);
    g.inverse[1] = -reciprocal * triple_dot(g.tangent[0], g.tangent[1]);
    g.inverse[2] = reciprocal * triple_dot(g.tangent[0], g.tangent[0]);
    for (int a = 0; a < 2; a++)
        g.dual[a] = triple_mix(g.inverse[a], g.tangent[0], g.inverse[a + 1], g.tangent[1]);
#pragma GCC unroll 3
    for (int ab = 0; ab < 3; ab++) {
        g.second[ab] = jets_term(shape, JET_11 + ab, lane);
        g.bend[ab] = triple_dot(g.normal, g.second[ab]);
        for (int c = 0; c < 2; c++)
            g.christoffel[c][ab] = triple_dot(g.dual[c], g.second[ab]);
    }
    g.mean = tensor_trace(g.inverse, g.bend) / 2;
    g.gauss = reciprocal * (g.bend[0] * g.bend[2] - g.bend[1] * g.bend[1]);
    return g;
}

/* The stress-free geometry at one vector of sites. */
typedef struct {
    Lanes weight; /* of quadrature on the unit sphere */
    Lanes area, inverse[3], christoffel[2][3];
    Lanes mean, mean_gradient[2]; /* the preferred curvature H' and its derivatives */
} Rest;

/* Copies the fields that the tension needs: the area, inverse metric and Christoffel symbols. */
KERNEL void geometry_to_rest(const Geometry *g, Rest *rest) {
    rest->area = g->area;
    for (int ab = 0; ab < 3; ab++) {
        rest->inverse[ab] = g->inverse[ab];
        for (int c = 0; c < 2; c++)
            rest->christoffel[c][ab] = g->christoffel[c][ab];
    }
}

enum { RESTS_PER_BLOCK = BLOCK / LANES };

/* The strain: I1 + 2, and the area ratio J, whose square is I2 + 1. */
typedef struct {
    Triple pulled[2]; /* the tangents, with the index raised by the stress-free metric */
    Lanes trace, dilation;
} Strain;

KERNEL Strain geometry_strain(const Geometry *g, const Rest *rest) {
    Strain s;
    for (int a = 0; a < 2; a++)
        s.pulled[a] =
            triple_mix(rest->inverse[a], g->tangent[0], rest->inverse[a + 1], g->tangent[1]);
    s.trace = triple_dot(s.pulled[0], g->tangent[0]) + triple_dot(s.pulled[1], g->tangent[1]);
    s.dilation = g->area / rest->area;
    return s;
}
