#include "meshes/open_mesh.h"

#include <stdlib.h>

#include "base/memory.h"

void rims_free(Rims *rims) {
    for (int r = 0; r < rims->count; r++)
        free(rims->all[r].corners);
    free(rims->all);
}

void open_mesh_free(OpenMesh *mesh) {
    rims_free(&mesh->rims);
    free(mesh->lining.all);
}

void open_mesh_place(OpenMesh *mesh, double scale, Vec shift) {
    for (int k = 0; k < 3 * mesh->lining.count; k++) {
        Vec *corner = &mesh->lining.all[k / 3].corner[k % 3];
        *corner = vec_step(shift, scale, *corner);
    }
    for (const Rim *rim = mesh->rims.all; rim < mesh->rims.all + mesh->rims.count; rim++)
        for (int k = 0; k < rim->count; k++)
            rim->corners[k] = vec_step(shift, scale, rim->corners[k]);
}
