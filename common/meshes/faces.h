/* The flat faces of a closed mesh. */
#pragma once

#include "meshes/open_mesh.h"

/* A connected set of coplanar triangles. */
typedef struct {
    Vec normal, middle;
    double area, rim, sharp; /* `rim` is the perimeter, and `sharp` its sharp, convex length */
    double flare; /* the rim's mean cosine between the normals either side; 0 at a square cut */
    bool is_hole; /* it was added to close the mesh */
} Face;

typedef struct {
    const TriMesh *mesh;
    int *twin, *face_of; /* each side's opposite side; each triangle's face */
    Face *all;
    int count;
} Faces;

/* The mesh must face outwards. A face is flat within `tolerance`. */
Faces faces_find(const TriMesh *mesh, int first_hole_triangle, double tolerance);
void faces_free(Faces *faces);

/* The face across a side of a triangle, which is the triangle's own unless the side is on its
 * rim. */
static inline int faces_across(const Faces *faces, int side) {
    return faces->face_of[faces->twin[side] / 3];
}

int faces_nearest(const Faces *faces, Vec point);

/* How far the solid goes on behind a face, along its normal: the mean and the lower quartile over
 * its area. `extent` is the greatest distance across the face. */
typedef struct {
    double mean, quartile, extent;
} FaceDepth;

FaceDepth faces_depth(const Faces *faces, int face);

/* Rejects a face that has more than one rim. The caller frees the corners. */
Rim faces_rim(const Faces *faces, int face, const char *name);
