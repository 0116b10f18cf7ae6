/* A mesh that is mapped to the sphere, with its facets smoothed as far as a spiral of sites needs.
 * Each point is the value there of the quadratic that fits best within a few spacings. */
#pragma once

#include "base/nearest.h"
#include "meshes/trimesh.h"

typedef struct {
    int sites;
    Vec *places, *points; /* a far denser spiral, and the mesh there */
    Nearest tree;
} SmoothMap;

SmoothMap smooth_map_new(const TriMesh *mesh, const Vec *places, int sites);
void smooth_map_free(SmoothMap *map);

Vec smooth_map_at(const SmoothMap *map, Vec place);

/* Of the smooth surface. */
TriMeshSize smooth_map_size(const SmoothMap *map);
