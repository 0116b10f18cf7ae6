/* Makes a mesh from a file into the surface of a solid. */
#pragma once

#include "meshes/trimesh.h"

/* Joins points that coincide, and drops what is unused, empty or repeated. */
void closed_clean(TriMesh *mesh, const char *name);

/* What the surface must be like. Only the first can be mapped to a sphere. */
typedef enum { LIKE_SPHERE, ONE_PIECE, ANY_PIECES } Topology;

/* Turns every triangle of a clean mesh outwards, and keeps their order. It refuses a surface that
 * is not closed, or not like that, and says why and where. */
void closed_orient(TriMesh *mesh, Topology topology, const char *name);

static inline void closed_surface(TriMesh *mesh, Topology topology, const char *name) {
    closed_clean(mesh, name);
    closed_orient(mesh, topology, name);
}

/* For each side, the side that lies against it; both as 3 triangle + side. Free them. */
int *closed_twins(const TriMesh *mesh);
