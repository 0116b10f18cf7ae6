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
} MeshForm;

/* With `flat`, it is turned so that its short axis is y. It refuses the file that is the output. */
MeshForm mesh_form_read(const char *name, const char *output, bool flat);
void mesh_form_free(MeshForm *form);

/* On a spiral of sites. It says how closely they fit, in a cell of this radius. */
const Form *mesh_form_sample(const MeshForm *form, FormSource source, int sites, double radius);
