/* What a frame tells of the membranes: their energies, forces and stresses. */
#include "base/memory.h"
#include "forces/membranes.h"
#include "membrane/moments.h"

/* Of the fluid's traction, which is the opposite of the force, about the centre of volume. */
static Moments moments_of(const Sheet *sheet, const Quad *forces) {
    Vec centre = vec(0, 0, 0);
    for (int i = 0; i < sheet->rings->count; i++) {
        const Vec x = quad_vec(sheet->point[i]);
        centre = vec_step(
            centre,
            sheet->normal[i][3] * vec_dot(x, quad_vec(sheet->normal[i])) / (4 * sheet->volume), x);
    }
    Moments moments = {0};
    for (int i = 0; i < sheet->rings->count; i++)
        moments_add(&moments, vec_sub(quad_vec(sheet->point[i]), centre), quad_vec(-forces[i]));
    return moments;
}

static double energy_of(const Membrane *membrane, const Sheet *sheet) {
    Lanes energy = {0};
    for (int b = 0; b < sheet->rings->blocks; b++) {
        const Lanes rest = membrane->rest->site_area[b],
                    area = quads_load(sheet->point + (ptrdiff_t)b * LANES).s;
        energy += rest * elastic_at_sites(&membrane->moduli,
                                          lanes_choose(rest > 0, area / rest, lanes_of(1)))
                             .energy;
    }
    return membrane->sums.energy + lanes_sum(energy);
}

static void describe_viscous(const Membranes *self, const Member *member, Frame *frame) {
    const Sheet *sheet = &member->sheet;
    CLEAR(self->scalars[0], sheet->rings->blocks * LANES);
    CLEAR(self->work[1], sheet->rings->blocks * LANES);
    elastic_add_tensions(sheet->rings, sheet_points_with(sheet, self->scalars[0], self->work[0]),
                         membranes_stresses(self, member).along_edges, self->work[1]);
    const Moments moments = moments_of(sheet, self->work[1]);
    moments_pack(&moments, &frame->viscous_normal[member->index],
                 &frame->viscous_shear[member->index]);
}

static void describe_stresses(Membranes *self, const Member *member, Frame *frame) {
    const Membrane *membrane = &self->all[member->index];
    const Sheet *sheet = &member->sheet;
    const int m = member->index, first = cells_first_site(self->cells, member);
    const Moments moments = moments_of(sheet, member->force);
    frame->membrane_force[m] = moments.force;
    moments_pack(&moments, &frame->membrane_normal[m], &frame->membrane_shear[m]);

    double *tension = frame->site_tension + first, sum = 0, most = -INFINITY;
    elastic_principal_tensions(membrane->rest, &membrane->moduli, sheet->point, tension);
    membranes_add_interior(self, member, -1);
    for (int i = 0; i < sheet->rings->count; i++) {
        tension[i] += frame->area_tension[first + i] = self->state->tension[first + i];
        sum += sheet->point[i][3] * tension[i];
        most = fmax(most, tension[i]);
        frame->site_force[first + i] =
            vec_scale(1 / sheet->point[i][3], quad_vec(member->force[i]));
    }
    frame->max_tension[m] = most;
    frame->mean_tension[m] = sum / sheet->area;
}

void membranes_describe(Membranes *membranes, Frame *frame) {
    EACH_FLEXIBLE(membranes->cells, member) {
        frame->membrane_energy[member->index] =
            energy_of(&membranes->all[member->index], &member->sheet);
        describe_viscous(membranes, member, frame);
        if (!isnan(*membranes_stresses(membranes, member).tension))
            describe_stresses(membranes, member, frame);
    }
}
