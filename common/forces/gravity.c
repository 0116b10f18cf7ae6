#include "forces/gravity.h"

#include "models/shape.h"

/* The flat triangles lack a little of the volume, so the force is scaled to the cell's own. */
void gravity_add_forces(const Cells *cells) {
    EACH_LOCAL_CELL(cells, local) {
        const SiteMesh *mesh = &local->mesh;
        const Vec weight = vec_scale(shape_kept_volume(local->cell) / mesh->volume,
                                     cell_buoyant_weight(local->cell, &cells->problem->domain));
        if (vec_dot(weight, weight) == 0)
            continue;
        for (int i = 0; i < local->cell->sites.data; i++) {
            const Vec force =
                vec_scale(mesh->normal[i][3] * vec_dot(weight, quad_vec(mesh->point[i])),
                          quad_vec(mesh->normal[i]));
            if (cell_is_rigid(local->cell)) {
                Vec *applied = &cells->applied[cells_first_site(cells, local) + i];
                *applied = vec_add(*applied, force);
            } else {
                local->force[i] += quad_of(force, 0);
            }
        }
    }
}

Vec gravity_support(const Problem *problem) {
    const Vec size = domain_size(&problem->domain);
    Vec weight = vec(0, 0, 0);
    if (!problem->domain.periodic || problem->wall.count > 0)
        return weight;
    for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++)
        if (cell->motion != MOTION_FIXED)
            weight = vec_step(weight, shape_kept_volume(cell),
                              cell_buoyant_weight(cell, &problem->domain));
    return vec_scale(-1 / (size.x * size.y * size.z), weight);
}
