#include "meshes/open_mesh.h"

#include <stdlib.h>

#include "base/memory.h"

void open_mesh_free(OpenMesh *mesh) {
    for (int r = 0; r < mesh->rim_count; r++)
        free(mesh->rims[r].corners);
    FREE_ALL(mesh->lining.all, mesh->rims);
    *mesh = (OpenMesh){0};
}

void open_mesh_place(OpenMesh *mesh, double scale, Vec shift) {
    for (int k = 0; k < 3 * mesh->lining.count; k++) {
        Vec *corner = &mesh->lining.all[k / 3].corner[k % 3];
        *corner = vec_step(shift, scale, *corner);
    }
    for (const Rim *rim = mesh->rims; rim < mesh->rims + mesh->rim_count; rim++)
        for (int k = 0; k < rim->count; k++)
            rim->corners[k] = vec_step(shift, scale, rim->corners[k]);
}
