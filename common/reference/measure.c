#include "reference/measure.h"

#include "base/numbers.h"
#include "rbf/sites.h"
#include "reference/batch.h"

/* Steps through the sites of some blocks of both halves, a vector at a time. */
typedef struct {
    const Batch *batch;
    int index, first_slot, end_slot;
    int half, slot;
    Jets jets;
    int lane;
    const Rest *rest;
} Walk;

static Walk walk_blocks(const Batch *batch, int index, int from, int to) {
    return (Walk){batch, index, from * BLOCK, to * BLOCK, 0, from * BLOCK - LANES};
}

static Walk walk_samples(const Batch *batch, int index) {
    return walk_blocks(batch, index, 0, batch->op->layout.sample_blocks);
}

KERNEL bool walk_next(Walk *walk) {
    walk->slot += LANES;
    if (walk->slot == walk->end_slot) {
        walk->slot = walk->first_slot;
        if (++walk->half == 2)
            return false;
    }
    walk->jets = batch_jets(walk->batch, walk->index, walk->half, walk->slot / BLOCK);
    walk->lane = walk->slot % BLOCK;
    walk->rest = &walk->batch->rest[walk->half][walk->slot / LANES];
    return true;
}

/* The volume is a sum of cones from the origin. A cone's moment of order k is x . n dA times
 * x^k / (k + 3). */
Measure measure_cell(const Batch *batch, int index) {
    Lanes area = {0}, volume = {0}, first[3] = {{0}}, second[3][3] = {{{0}}};
    for (Walk walk = walk_samples(batch, index); walk_next(&walk);) {
        const Triple x = jets_term(walk.jets, JET_VALUE, walk.lane);
        const Triple across = triple_cross(jets_term(walk.jets, JET_1, walk.lane),
                                           jets_term(walk.jets, JET_2, walk.lane));
        const Lanes element = lanes_sqrt(triple_dot(across, across));
        const Lanes cone = walk.rest->weight * triple_dot(x, across), at[3] = {x.x, x.y, x.z};
        area += walk.rest->weight * element;
        volume += cone;
        for (int a = 0; a < 3; a++) {
            first[a] += cone * at[a];
            for (int b = 0; b <= a; b++)
                second[a][b] += cone * at[a] * at[b];
        }
    }
    Measure m = {lanes_sum(area), lanes_sum(volume) / 3};
    for (int a = 0; a < 3; a++) {
        m.centre.at[a] = lanes_sum(first[a]) / (4 * m.volume);
        for (int b = 0; b <= a; b++)
            m.spread.row[a].at[b] = m.spread.row[b].at[a] =
                lanes_sum(second[a][b]) / (5 * m.volume) - m.centre.at[a] * m.centre.at[b];
    }
    m.centre = vec_add(m.centre, batch->origin[index]);
    return m;
}

Bounds measure_bounds(const Batch *batch, int index) {
    const LocalCell *local = batch->locals[index];
    Bounds bounds = bounds_of(local->position, local->cell->sites.data);
    for (Walk walk = walk_samples(batch, index); walk_next(&walk);) {
        const Triple x = jets_term(walk.jets, JET_VALUE, walk.lane);
        for (int i = 0; i < LANES; i++)
            bounds_enclose(&bounds, vec_add(batch->origin[index], triple_lane(x, i)));
    }
    return bounds;
}

double measure_energy(const Batch *batch, int index) {
    const Cell *cell = batch->locals[index]->cell;
    Lanes energy = {0};
    for (Walk walk = walk_samples(batch, index); walk_next(&walk);) {
        const Geometry g = geometry_at(walk.jets, walk.lane);
        const Strain strain = geometry_strain(&g, walk.rest);
        const Lanes excess = g.mean - walk.rest->mean;
        energy += walk.rest->weight *
                  (walk.rest->area * law_response(cell, strain.trace, strain.dilation).energy +
                   g.area * 2 * (real)cell->bending_modulus * excess * excess);
    }
    return lanes_sum(energy);
}

void measure_sites(const Batch *batch, int index, SiteMeasure *sites) {
    const Layout *layout = &batch->op->layout;
    const Cell *cell = batch->locals[index]->cell;
    const int count = cell->sites.data;
    for (Walk walk = walk_blocks(batch, index, layout->first_data_block, layout->blocks);
         walk_next(&walk);) {
        const Geometry g = geometry_at(walk.jets, walk.lane);
        const Strain strain = geometry_strain(&g, walk.rest);
        const Response law = law_response(cell, strain.trace, strain.dilation);
        for (int i = 0; i < LANES; i++) {
            const int site = layout->site[walk.slot + i];
            if (site == NO_SITE)
                continue;
            const double shear = strain.trace[i] / (2 * strain.dilation[i]);
            const double stretch = shear > 1 ? shear + sqrt(shear * shear - 1) : 1;
            sites[sites_in_half(site, walk.half, count)] =
                (SiteMeasure){triple_lane(g.normal, i),
                              g.area[i] * (4 * M_PI / count),
                              -g.mean[i],
                              g.gauss[i],
                              strain.dilation[i],
                              stretch,
                              law.shear[i] * stretch + law.tension[i]};
        }
    }
}
