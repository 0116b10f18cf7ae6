/* A mesh mapped to the sphere, and smoothed to the resolution of a spiral of sites by moving least
 * squares: each point comes from the quadratic that fits best within a few site spacings. */
#pragma once

#include "base/nearest.h"
#include "meshes/trimesh.h"

typedef struct {
    int sites;
    Vec *places, *points; /* a far denser spiral on the sphere, and the mesh's points there */
    Nearest tree;
} SmoothMap;

SmoothMap smooth_map_new(const TriMesh *mesh, const Vec *places, int sites);
void smooth_map_free(SmoothMap *map);

Vec smooth_map_at(const SmoothMap *map, Vec place);

/* The area, volume and centre of the smoothed surface. */
TriMeshSize smooth_map_size(const SmoothMap *map);
