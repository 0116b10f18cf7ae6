/* The Bauer spiral on the unit sphere.
 *
 * A half turn about the x axis takes site k to site n - 1 - k. So weights and operators are kept
 * for the first half of the sites only; applied to a field in reverse order, they give the rest. */
#pragma once

#include "base/vec.h"

/* Returns the sites of the spiral. The caller frees the result. */
Vec *sites_spiral(int count);

/* With an odd count, the middle site belongs to both halves. */
static inline int sites_half(int count) {
    return (count + 1) / 2;
}

static inline int sites_in_half(int site, int half, int count) {
    return half ? count - 1 - site : site;
}

static inline Vec sites_half_turn(Vec site) {
    return vec(site.x, -site.y, -site.z);
}

typedef struct {
    int corner[3]; /* anticlockwise, seen from outside */
} Triangle;

static inline Vec sites_triangle_normal(Triangle triangle, const Vec *points) {
    const int *corner = triangle.corner;
    return vec_triangle_normal(points[corner[0]], points[corner[1]], points[corner[2]]);
}

static inline int sites_triangle_count(int count) {
    return 2 * count - 4;
}

/* The Delaunay triangles of the spiral. They are made once for each count, and cached. */
const Triangle *sites_triangles(int count);

/* The sites of the spiral, cached likewise. */
const Vec *sites_places(int count);

static inline int sites_edge_count(int count) {
    return 3 * count - 6;
}

/* Side k of a triangle goes from its corner k to the next. */
typedef struct {
    const int (*ends)[2], (*of_triangle)[3];
} Edges;

Edges sites_edges(int count);

/* Site i is a corner of the triangles from start[i] up to start[i + 1]. */
typedef struct {
    const int *start, *triangle;
} Fans;

Fans sites_fans(int count);

/* The site that is nearest to a point of the unit sphere. */
int sites_nearest(int count, Vec place);

/* For each of sites_triangles, its weight in the normal at each corner. They are the weights of Max
 * (1999) on the unit sphere, so the normals are exact on any ellipsoid, however long. */
const Vec *sites_normal_weights(int count);
