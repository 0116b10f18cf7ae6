/* The surface of a vessel with open ends, as open_vessel_lay takes it. */
#pragma once

#include "meshes/stl.h"

/* The corners of one end. They lie in a plane, and run anticlockwise as seen from the blood. */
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

/* Maps each point x to scale * x + shift. */
void open_mesh_place(OpenMesh *mesh, double scale, Vec shift);
