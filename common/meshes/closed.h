#pragma once

#include "meshes/trimesh.h"

/* Makes a mesh from a file into the surface of a solid: it joins points that coincide, drops what
 * is unused, empty or repeated, and turns every triangle outwards. It refuses a surface that cannot
 * be mapped to a sphere, and says why and where. */
void closed_surface(TriMesh *mesh, const char *name);
