/* A cell's shape from a mesh file. */
#pragma once

#include "meshes/sphere_map.h"
#include "scene/custom_shape.h"

/* Its centre of volume is the origin, and its farthest point is at a distance of 1. */
typedef struct {
    const char *name;
    TriMesh mesh;
    SphereMap map;
    double radius; /* that distance, in the file's unit */
    double area;
} MeshShape;

/* With `flat`, it is turned so that its short axis is y. It refuses the file that is the output. */
MeshShape mesh_shape_read(const char *name, const char *output, bool flat);
void mesh_shape_free(MeshShape *shape);

/* On a spiral of sites. It says how closely they fit, in a cell of this radius. */
const CustomShape *mesh_shape_sample(const MeshShape *shape, ShapeSource source, int sites,
                                     double radius);
