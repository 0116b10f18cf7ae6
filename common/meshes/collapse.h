/* Coarsens a closed mesh by edge collapses, down to a tetrahedron, and undoes them one at a
 * time. */
#pragma once

#include "meshes/trimesh.h"

/* A point's one-ring, anticlockwise. For a removed point, all[0] is the point it was merged
 * into. */
typedef struct {
    int *all, count;
    int64_t capacity;
} OneRing;

typedef struct {
    const Vec *points;
    int count, live;
    OneRing *rings;
    double *area; /* the part of the full mesh's area that each point represents */
    int *order;   /* the live points, then the removed ones, most recently removed first */
} Collapse;

Collapse collapse_new(const TriMesh *mesh);
void collapse_free(Collapse *collapse);

/* Removes points with short edges, no two of them neighbours. Returns whether it removed any. */
bool collapse_round(Collapse *collapse);

/* Restores the most recently removed point, and returns it. */
int collapse_undo(Collapse *collapse);
