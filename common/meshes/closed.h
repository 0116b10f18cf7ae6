/* Makes a mesh from a file into the surface of a solid. */
#pragma once

#include "meshes/trimesh.h"

/* Merges coincident points, drops unused points and degenerate or repeated triangles, and seals
 * T-junctions. */
void closed_clean(TriMesh *mesh, const char *name);

/* The topology that a surface must have. Only LIKE_SPHERE can be mapped to a sphere. */
typedef enum { LIKE_SPHERE, ONE_PIECE, ANY_PIECES } Topology;

/* Call after closed_clean. Winds every triangle to face outwards, and keeps their order. Rejects a
 * surface that is not closed or lacks `topology`, with a message that says why and where. */
void closed_orient(TriMesh *mesh, Topology topology, const char *name);

static inline void closed_surface(TriMesh *mesh, Topology topology, const char *name) {
    closed_clean(mesh, name);
    closed_orient(mesh, topology, name);
}

/* Returns, for each side of a triangle, the neighbouring triangle's side on the same edge. Sides
 * are numbered 3 * triangle + side. The caller frees the result. */
int *closed_twins(const TriMesh *mesh);
