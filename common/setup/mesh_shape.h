/* A cell's shape from a mesh file. */
#pragma once

#include "meshes/sphere_map.h"
#include "scene/custom_shape.h"

/* The mesh is centred on its centre of volume, and scaled so that its farthest point is at 1. */
typedef struct {
    const char *name;
    TriMesh mesh;
    SphereMap map;
    double radius; /* the distance of the farthest point, in the file's unit */
    double area;
} MeshShape;

/* With `flat`, rotates the mesh so that its short axis is y. Rejects a file that is also
 * `output`. */
MeshShape mesh_shape_read(const char *name, const char *output, bool flat);
void mesh_shape_free(MeshShape *shape);

/* Samples the shape on a spiral of `sites` sites. Prints a note of the fit, for a cell of
 * `radius`. */
const CustomShape *mesh_shape_sample(const MeshShape *shape, ShapeSource source, int sites,
                                     double radius);
