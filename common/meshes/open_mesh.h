/* The surface of a vessel with open ends. */
#pragma once

#include "meshes/facets.h"

/* The corners of one end. They lie in a plane, and run anticlockwise as seen from the blood. */
typedef struct {
    Vec *corners;
    int count;
} Rim;

typedef struct {
    Rim *all;
    int count;
} Rims;

void rims_free(Rims *rims);

typedef struct {
    Facets lining; /* without caps; each facet faces the blood */
    Rims rims;
} OpenMesh;

void open_mesh_free(OpenMesh *mesh);

/* Maps each point x to scale * x + shift. */
void open_mesh_place(OpenMesh *mesh, double scale, Vec shift);
