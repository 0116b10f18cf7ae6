#include "guards/strain.h"

#include "rbf/sites.h"

typedef struct {
    const Batch *batch;
    const Relaxation *plans;
} Sweep;

static void slip_block(void *context, const BlockLoad *block) {
    const Sweep *sweep = context;
    const Member *member = &sweep->batch->members[block->member];
    const double modulus = law_wave_modulus(block->cell);
    const double kappa = block->cell->bending_modulus * (1 + member->crease.stiffening);
    const double share = sweep->plans[member->index].share;
    for (int i = 0; i < BLOCK && share > 0; i++) {
        const int slot_site = sweep->batch->op->layout.site[block->block * BLOCK + i];
        const int site = sites_in_half(slot_site, block->half, block->cell->sites.data);
        if (slot_site == NO_SITE || (block->half && site == slot_site))
            continue;
        const SiteMeasure *at = &sweep->plans[member->index].sites[site];
        const Vec force =
            vec(block->load.force[0][i], block->load.force[1][i], block->load.force[2][i]);
        const double k2 = at->finest_wave2, along = share / (k2 * modulus),
                     across = share / (k2 * (modulus + kappa * k2));
        member->position[site] =
            vec_step(vec_step(member->position[site], along, force),
                     (across - along) * vec_dot(force, at->normal), at->normal);
    }
}

void relax_batch(Batch *batch, const Relaxation *plans) {
    bool wanted = false;
    for (int m = 0; m < batch->count; m++)
        wanted |= plans[batch->members[m].index].share > 0;
    if (wanted)
        batch_loads(batch, AT_DATA_SITES, 0, slip_block, &(Sweep){batch, plans});
}
