/* Maps a closed mesh with no handles onto the unit sphere, one to one and with little distortion.
 *
 * As Praun and Hoppe (2003) do, it collapses the mesh to a tetrahedron, and brings the points back
 * onto the sphere in turn. Each then moves among its neighbours, to lower the sum over the
 * triangles of
 *
 *     area (s1 / s2 + s2 / s1) (r + 1 / r)^2,    r = s1 s2,
 *
 * where s1 and s2 are the map's principal stretches, for a mesh of area 4 pi. That grows without
 * bound before any triangle turns over, so the shape need not be a star. */
#pragma once

#include "meshes/trimesh.h"

typedef struct {
    Vec *places; /* one for each point; free them */

    /* How many times farther apart even sites may come to lie than on a sphere of the mesh's area.
     * A hundredth of the area has more. */
    double stretch;
} SphereMap;

/* The map is turned so that a site's x, z and -y lie about along the mesh's x, y and z. */
SphereMap sphere_map(const TriMesh *mesh);
