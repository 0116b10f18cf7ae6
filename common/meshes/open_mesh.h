/* A vessel with open ends, as its maker hands it on to be laid. */
#pragma once

#include "meshes/stl.h"

/* The corners of one end. They lie in a plane, and go anticlockwise as the blood sees them. */
typedef struct {
    Vec *corners;
    int count;
} Rim;

typedef struct {
    Facets lining; /* without caps; each facet faces the blood */
    Rim *rims;
    int rim_count;
} OpenMesh;

void open_mesh_free(OpenMesh *mesh);

/* Takes each point x to scale x + shift. */
void open_mesh_place(OpenMesh *mesh, double scale, Vec shift);
