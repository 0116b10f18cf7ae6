#include "analysis/mean_stress.h"

#include <stdlib.h>

#include "analysis/bonds.h"
#include "analysis/membranes.h"

/* A rigid cell's stresslet has the moment of the forces of adhesion about its centre, which a
 * flexible cell's leaves out. Takes out that of one force on a cell. */
static void remove_arm(const Trajectory *trajectory, int cell, Vec point, Vec force, Moments *sum) {
    const Cell *of = &trajectory->problem->cells[cell];
    if (cell_is_rigid(of))
        moments_add(
            sum, vec_sub(point, vec_mean(trajectory_positions(trajectory, cell), of->sites.data)),
            force);
}

static void add_aggregation(Trajectory *trajectory, Moments *sum) {
    const Attraction attraction = membranes_attraction(trajectory);
    const Pairs pairs = attraction.work > 0 ? membranes_pairs(trajectory) : (Pairs){0};
    for (int64_t p = 0; p < pairs.count; p++) {
        const Pair *pair = &pairs.all[p];
        const Vec force = attraction_force(&attraction, pair, pair->gap);
        moments_add(sum, vec_scale(-pair->gap, pair->normal), force);
        remove_arm(trajectory, pair->site.cell,
                   trajectory_positions(trajectory, pair->site.cell)[pair->site.site], force, sum);
        remove_arm(
            trajectory, pair->local,
            surface_point_value(trajectory_positions(trajectory, pair->local), pair->surface_point),
            vec_scale(-1, force), sum);
    }
    free(pairs.all);
}

static void add_bonds(const Trajectory *trajectory, Moments *sum) {
    const Frame *frame = &trajectory->frame;
    const BondList list = bonds_list(trajectory);
    for (const Bond *bond = list.all; bond < list.all + list.count; bond++)
        moments_add(sum, bond->span, bond->force);
    free(list.all);
    for (int c = 0, binder = 0; c < trajectory->problem->cell_count; c++) {
        const Cell *cell = &trajectory->problem->cells[c];
        if (cell->receptors == 0)
            continue;
        const Moments arms = moments_unpack(vec(0, 0, 0), frame->adhesion_normal[binder],
                                            frame->adhesion_shear[binder]);
        moments_add_scaled(sum, cell_is_rigid(cell), &arms);
        binder++;
    }
}

Matrix mean_stress_added(Trajectory *trajectory) {
    const Frame *frame = &trajectory->frame;
    const Vec none = vec(0, 0, 0), size = domain_size(&trajectory->problem->domain);
    Moments sum = {0};
    for (int c = 0; c < trajectory->problem->cell_count; c++) {
        const Moments own = cell_is_rigid(&trajectory->problem->cells[c])
                                ? moments_unpack(none, frame->stresslet_normal[c],
                                                 frame->stresslet_shear[c])
                                : moments_unpack(none, frame->membrane_normal[c],
                                                 frame->membrane_shear[c]),
                      pairs = moments_unpack(none, frame->pair_normal[c], frame->pair_shear[c]);
        moments_add_scaled(&sum, 1, &own);
        moments_add_scaled(&sum, 1, &pairs);
    }
    if (!isnan(sum.stresslet.row[0].y)) {
        add_aggregation(trajectory, &sum);
        add_bonds(trajectory, &sum);
    }
    Moments mean = moments_unpack(none, frame->reynolds_normal, frame->reynolds_shear);
    moments_add_scaled(&mean, 1 / (size.x * size.y * size.z), &sum);
    return mean.stresslet;
}
