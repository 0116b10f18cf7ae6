/* A membrane's stress-free shape, with the local operators scaled to its lengths. Cells of one
 * shape, size and count of sites share it. */
#pragma once

#include "membrane/site_mesh.h"
#include "rbf/stencils.h"
#include "scene/problem.h"

/* The midpoints of a block of edges. Each has a chart in which the stress-free metric is the
 * identity, and whose axis 1 lies along the edge. */
typedef struct {
    int site[STENCIL_WIDTH][LANES];                 /* as quad_offsets */
    Lanes weight[STENCIL_WIDTH - 1][STENCIL_TERMS]; /* of the differences from the first site */
    Lanes area;                                     /* stress-free; 0 in padding lanes */
    Lanes curvature;                                /* the preferred value of 2 H */
    Lanes bulge; /* l^2 / 8 for an edge of length l: times -b_11, the surface's height above it */
} Midpoints;

/* A stress-free triangle of the one-ring. `inverse` is its inverse metric, in the basis of its two
 * edges from the site. */
typedef struct {
    Lanes inverse[3], area;
} RestTriangle;

typedef struct {
    const Rings *rings;
    int blocks;
    Midpoints *midpoints;
    RestTriangle *triangles;
    Lanes *site_area;    /* for each block of sites */
    double area_scale;   /* the true area, over that of the flat triangles */
    double volume_scale; /* the true volume, over that of the flat triangles and their bulges */
} RestShape;

/* The result is cached until the program ends. */
const RestShape *rest_shape_of(const Cell *cell, const Stencils *stencils);

/* The surface at a block of midpoints. */
typedef struct {
    Triple tangent[2], second[3], dual[2], normal;
    Lanes trace, dilation; /* T and J of models/law_response.h */
    Lanes inverse[3];      /* g^ab */
    Lanes bend[3];         /* b_ab */
    Lanes curvature;       /* 2 H, which is negative on a sphere */
} Patch;

KERNEL Patch patch_at(const Midpoints *at, const Quad *points) {
    const Triple first = quads_gather(points, at->site[0]).v;
    Triple d[STENCIL_TERMS] = {{{0}}};
    for (int k = 1; k < STENCIL_WIDTH; k++) {
        const Triple apart = triple_sub(quads_gather(points, at->site[k]).v, first);
#pragma GCC unroll 5
        for (int t = 0; t < STENCIL_TERMS; t++)
            d[t] = triple_step(d[t], at->weight[k - 1][t], apart);
    }
    Patch p = {{d[0], d[1]}, {d[2], d[3], d[4]}};
    const Triple across = triple_cross(d[0], d[1]);
    const Lanes determinant = triple_dot(across, across), over = 1 / determinant;
    const Lanes c11 = triple_dot(d[0], d[0]), c22 = triple_dot(d[1], d[1]);
    p.trace = c11 + c22;
    p.dilation = lanes_sqrt(determinant);
    p.normal = triple_scale(p.dilation * over, across);
    p.inverse[0] = over * c22;
    p.inverse[1] = -over * triple_dot(d[0], d[1]);
    p.inverse[2] = over * c11;
    for (int a = 0; a < 2; a++)
        p.dual[a] = triple_mix(p.inverse[a], d[0], p.inverse[a + 1], d[1]);
    for (int ab = 0; ab < 3; ab++)
        p.bend[ab] = triple_dot(p.normal, p.second[ab]);
    p.curvature =
        p.inverse[0] * p.bend[0] + 2 * p.inverse[1] * p.bend[1] + p.inverse[2] * p.bend[2];
    return p;
}

/* Each midpoint's part of the volume between the flat triangles and the surface. */
KERNEL Lanes patch_bulge(const Midpoints *at, const Patch *patch) {
    return -at->area * at->bulge * patch->dilation * patch->bend[0];
}
