/* The membranes' part of a frame: their energies, forces and stresses. */
#include "base/memory.h"
#include "forces/membranes.h"
#include "membrane/moments.h"

static double energy_of(const Membrane *membrane, const SiteMesh *mesh) {
    Lanes energy = {0};
    for (int b = 0; b < mesh->rings->blocks; b++) {
        const Lanes rest = membrane->rest->site_area[b],
                    area = quads_load(mesh->point + (ptrdiff_t)b * LANES).s;
        energy += rest * elastic_at_sites(&membrane->moduli,
                                          lanes_choose(rest > 0, area / rest, lanes_of(1)))
                             .energy;
    }
    return membrane->sums.energy + lanes_sum(energy);
}

static void describe_viscous(const Membranes *self, const LocalCell *local, Frame *frame) {
    const SiteMesh *mesh = &local->mesh;
    CLEAR(self->scalars[0], mesh->rings->blocks * LANES);
    CLEAR(self->work[1], mesh->rings->blocks * LANES);
    elastic_add_tensions(mesh->rings, site_mesh_points_with(mesh, self->scalars[0], self->work[0]),
                         membranes_stresses(self, local).along_edges, self->work[1]);
    const Moments moments = site_mesh_moments(mesh, self->work[1]);
    moments_pack(&moments, &frame->viscous_normal[local->index],
                 &frame->viscous_shear[local->index]);
}

static void describe_stresses(Membranes *self, const LocalCell *local, Frame *frame) {
    const Membrane *membrane = &self->all[local->index];
    const SiteMesh *mesh = &local->mesh;
    const int m = local->index, first = cells_first_site(self->cells, local);
    const Moments moments = site_mesh_moments(mesh, local->force);
    frame->membrane_force[m] = moments.force;
    moments_pack(&moments, &frame->membrane_normal[m], &frame->membrane_shear[m]);

    double *tension = frame->site_tension + first, sum = 0, most = -INFINITY;
    elastic_principal_tensions(membrane->rest, &membrane->moduli, mesh->point, tension);
    membranes_add_interior(self, local, -1);
    for (int i = 0; i < mesh->rings->count; i++) {
        tension[i] += frame->area_tension[first + i] = self->state->tension[first + i];
        sum += mesh->point[i][3] * tension[i];
        most = fmax(most, tension[i]);
        frame->site_force[first + i] = vec_scale(1 / mesh->point[i][3], quad_vec(local->force[i]));
    }
    frame->max_tension[m] = most;
    frame->mean_tension[m] = sum / mesh->area;
}

void membranes_describe(Membranes *membranes, Frame *frame) {
    EACH_FLEXIBLE(membranes->cells, local) {
        frame->membrane_energy[local->index] =
            energy_of(&membranes->all[local->index], &local->mesh);
        describe_viscous(membranes, local, frame);
        if (!isnan(*membranes_stresses(membranes, local).tension))
            describe_stresses(membranes, local, frame);
    }
}
