/* The holes of a vessel's mesh. */
#pragma once

#include "meshes/trimesh.h"

/* Shuts each hole of a clean mesh with triangles, after those that it has. It refuses one that is
 * not the flat end of a tube, within the tolerance, and says where. */
void holes_fill(TriMesh *mesh, double tolerance, const char *name);
