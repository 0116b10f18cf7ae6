/* A k-d tree, for the nearest of a set of points and for those within a distance. */
#pragma once

#include "base/vec.h"

typedef struct {
    Vec low, high;
} Bounds;

static inline void bounds_enclose(Bounds *bounds, Vec point) {
    for (int a = 0; a < 3; a++) {
        bounds->low.at[a] = point.at[a] < bounds->low.at[a] ? point.at[a] : bounds->low.at[a];
        bounds->high.at[a] = point.at[a] > bounds->high.at[a] ? point.at[a] : bounds->high.at[a];
    }
}

static inline Vec bounds_middle(const Bounds *bounds) {
    return vec_scale(0.5, vec_add(bounds->low, bounds->high));
}

static inline Bounds bounds_grown(Bounds bounds, double margin) {
    const Vec way = vec(margin, margin, margin);
    return (Bounds){vec_sub(bounds.low, way), vec_add(bounds.high, way)};
}

Bounds bounds_of(const Vec *points, int count);

/* The distance between two boxes, the first of them shifted. */
double bounds_distance(const Bounds *a, Vec shift, const Bounds *b);

typedef struct {
    Vec point;
    int index;
} NearestEntry;

typedef struct {
    int count;
    NearestEntry *entries;
    Bounds *nodes; /* a heap: node i has the children 2i and 2i + 1 */
} Nearest;

Nearest nearest_build(const Vec *points, int count);
void nearest_free(Nearest *tree);

/* The index of the nearest point closer than *distance, which is lowered to match; else -1. */
int nearest_find(const Nearest *tree, Vec target, double *distance);

/* Stores up to `most` indices, and returns how many. */
int nearest_within(const Nearest *tree, Vec target, double radius, int *found, int most);

/* A function that changes no faster than distance does. */
typedef double DistanceField(const void *context, Vec point);

/* The index of the point where the field is least and below *least, which is lowered; else -1. */
int nearest_minimise(const Nearest *tree, DistanceField *field, const void *context, double *least);

/* The point of a triangle nearest to the target, as the weights of its corners. */
Vec nearest_in_triangle(const Vec corners[3], Vec target);
