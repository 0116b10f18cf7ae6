/* Finds the openings of a vessel's mesh. */
#pragma once

#include "meshes/open_mesh.h"
#include "meshes/trimesh.h"

/* The mesh is a clean one. Each planar hole is an opening. So is each flat face with a sharp,
 * convex edge all round, at least twice as wide as the resolution; but of two that share an edge,
 * only the smaller. It changes the mesh, and refuses one with a fault. */
OpenMesh caps_open(TriMesh *mesh, double resolution, const char *name);
