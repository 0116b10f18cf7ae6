/* The holes of a vessel's mesh. */
#pragma once

#include "meshes/trimesh.h"

/* Call after closed_clean. Fills each hole with triangles, appended to the mesh. Rejects a hole
 * that is not the end of a tube, flat within `tolerance`, with a message that says where it is. */
void holes_fill(TriMesh *mesh, double tolerance, const char *name);
