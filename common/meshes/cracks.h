/* Seals a mesh's T-junctions: places where a point lies on the edge of a triangle that lacks it. */
#pragma once

#include "meshes/trimesh.h"

/* Splits each triangle at the points that lie within `tolerance` of its unshared edges. Coincident
 * points must have been merged. */
void cracks_seal(TriMesh *mesh, double tolerance);
