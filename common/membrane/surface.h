/* A cell's surface as curved triangles through its data sites. It needs no operators, and its
 * distances are good to third order in the spacing of the sites. */
#pragma once

#include <stdbool.h>

#include "base/nearest.h"
#include "rbf/sites.h"

typedef struct {
    int count;
    Vec *points, *normals;
    const Triangle *triangles;

    Nearest tree;
    Bounds bounds;
} Surface;

/* It keeps a copy of the points. */
Surface surface_new(const Vec *points, int count);
void surface_free(Surface *surface);

/* The outward unit normal at each data site. */
void surface_normals(const Vec *points, int count, Vec *normals);

/* Each site's third of the flat triangles around it, as a normal and an area. A uniform pressure on
 * these has no force and no torque. */
void surface_shares(const Vec *points, int count, Vec *normals, double *areas);

/* Raises those areas to the curved surface's. On a sphere whose edges subtend the angle t, that is
 * by the factor 1 + 7 (1 - cos t) / 12. */
void surface_curve_shares(int count, const Vec *normals, double *areas);

/* How fast the centre of volume moves, when the sites have these velocities. */
Vec surface_centre_velocity(const Vec *points, const Vec *velocities, int count);

/* The volume inside the flat triangles. */
double surface_flat_volume(const Vec *points, int count);

/* The volume inside the curved triangles. It also sets the area, of the flat ones. */
double surface_volume(const Surface *surface, double *area);

/* The distance is negative inside. */
double surface_distance(const Surface *surface, Vec point);

/* The same, by a search of all triangles, which holds at any crease. */
double surface_exact_distance(const Surface *surface, Vec point);

/* The least value on the surface of a function that changes no faster than distance, or `bound`
 * if that is less. */
double surface_minimum(const Surface *surface, DistanceField *field, const void *context,
                       double bound);
