/* Maps a closed mesh with no handles onto the unit sphere, one to one and with little distortion.
 *
 * After Praun and Hoppe (2003), the mesh is collapsed to a tetrahedron, and its points are restored
 * on the sphere one at a time. Each then moves within its one-ring, to lower the sum over the
 * triangles of
 *
 *     area (s1 / s2 + s2 / s1) (r + 1 / r)^2,    r = s1 s2,
 *
 * where s1 and s2 are the map's principal stretches, for a mesh of area 4 pi. The sum grows without
 * bound before any triangle inverts, so the shape need not be star-shaped. */
#pragma once

#include "meshes/trimesh.h"

typedef struct {
    Vec *places; /* each mesh point's position on the sphere; the caller frees it */

    /* How many times farther apart evenly spaced sites may lie on the mesh than on a sphere of the
     * same area. It is the 99th percentile by area. */
    double stretch;
} SphereMap;

/* The map is rotated so that the sphere's x, z and -y lie roughly along the mesh's x, y and z. */
SphereMap sphere_map(const TriMesh *mesh);
