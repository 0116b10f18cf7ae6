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

/* The surface keeps a copy of the points. */
Surface surface_new(const Vec *points, int count);
void surface_free(Surface *surface);

/* The outward unit normal at each data site. */
void surface_normals(const Vec *points, int count, Vec *normals);

/* Sets each site's normal and area from a third of the vector areas of its flat triangles. A
 * uniform pressure on these has no net force or torque. */
void surface_site_areas(const Vec *points, int count, Vec *normals, double *areas);

/* Scales the areas of surface_site_areas up to the curved surface's. On a sphere whose edges
 * subtend the angle t, that is by the factor 1 + 7 (1 - cos t) / 12. */
void surface_curve_areas(int count, const Vec *normals, double *areas);

/* The velocity of the centre of volume, from the sites' velocities. */
Vec surface_centre_velocity(const Vec *points, const Vec *velocities, int count);

/* The volume inside the flat triangles. */
double surface_flat_volume(const Vec *points, int count);

/* Returns the volume inside the curved triangles, and sets `area` to that of the flat ones. */
double surface_volume(const Surface *surface, double *area);

/* The signed distance, which is negative inside. */
double surface_distance(const Surface *surface, Vec point);

/* The same, by a search of all triangles, which is right at creases too. */
double surface_exact_distance(const Surface *surface, Vec point);

/* Returns the least value of `field` on the surface, or `bound` if that is less. The field must
 * change no faster than distance. */
double surface_minimum(const Surface *surface, DistanceField *field, const void *context,
                       double bound);
