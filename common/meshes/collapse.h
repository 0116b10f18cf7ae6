/* Makes a closed mesh coarser one point at a time, down to a tetrahedron, and back again. */
#pragma once

#include "meshes/trimesh.h"

/* A point's neighbours, anticlockwise. Once it is taken out, the first is the one that it joined.
 */
typedef struct {
    int *all, count;
    int64_t capacity;
} Ring;

typedef struct {
    const Vec *points;
    int count, live;
    Ring *rings;
    double *area; /* of the whole mesh, that each point stands for */
    int *order;   /* the live points, and then the others, the last to go first */
} Collapse;

Collapse collapse_new(const TriMesh *mesh);
void collapse_free(Collapse *collapse);

/* Takes out points with short edges, no two of them neighbours. Returns whether it took any. */
bool collapse_round(Collapse *collapse);

/* Brings back the last point to go, and returns it. */
int collapse_undo(Collapse *collapse);
