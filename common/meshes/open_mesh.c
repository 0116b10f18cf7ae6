#include "meshes/open_mesh.h"

#include <stdlib.h>

#include "base/memory.h"

void open_mesh_free(OpenMesh *mesh) {
    for (int r = 0; r < mesh->rim_count; r++)
        free(mesh->rims[r].corners);
    FREE_ALL(mesh->lining.all, mesh->rims);
    *mesh = (OpenMesh){0};
}
