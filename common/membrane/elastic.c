#include "membrane/elastic.h"

#include "base/memory.h"
#include "base/numbers.h"

/* In units of E: the largest G_m, which leaves all of a soft capsule's G at the midpoints; and the
 * largest b, the modulus of the barrier against collapse. */
static const double MIDPOINT_BULK = 6, BARRIER = 8;

Moduli elastic_moduli(const Cell *cell) {
    const double most = MIDPOINT_BULK * cell->shear_modulus,
                 bulk = law_has_bulk_modulus(cell->law) ? cell->bulk_modulus : 0,
                 site_bulk = fmax(bulk - most, 0);
    return (Moduli){cell->law,
                    cell->shear_modulus,
                    bulk - site_bulk,
                    site_bulk,
                    BARRIER / MIDPOINT_BULK * fmin(site_bulk, most),
                    cell->bending_modulus,
                    cell->cortical_tension};
}

/* Returns the energy per unit stress-free area, and sets `derivative` to its derivatives by the
 * tangents X_a and by X_ab. Bending and the pressure's work both depend on X_ab through a moment
 * m^ab b_ab. */
KERNEL Lanes differentiate(const Midpoints *at, const Patch *p, const Moduli *moduli, real pressure,
                           Triple derivative[STENCIL_TERMS]) {
    const Response law = elastic_at_midpoints(moduli, p->trace, p->dilation);
    const Lanes excess = p->curvature - at->curvature,
                moment = (real)moduli->bending * p->dilation * excess;
    const Lanes pressure_moment = pressure * at->bulge * p->dilation;
    const Lanes m[3] = {moment * p->inverse[0] + pressure_moment, 2 * moment * p->inverse[1],
                        moment * p->inverse[2]};
    const Triple turning =
        triple_step(triple_mix(m[0], p->second[0], m[1], p->second[1]), m[2], p->second[2]);
    const Lanes isotropic =
        law.tension * p->dilation + moment * excess / 2 + pressure_moment * p->bend[0];
    const Triple bent[2] = {triple_mix(p->bend[0], p->dual[0], p->bend[1], p->dual[1]),
                            triple_mix(p->bend[1], p->dual[0], p->bend[2], p->dual[1])};
    for (int a = 0; a < 2; a++) {
        derivative[a] = triple_mix(law.shear, p->tangent[a], isotropic, p->dual[a]);
        derivative[a] = triple_step(derivative[a], -2 * moment,
                                    triple_mix(p->inverse[a], bent[0], p->inverse[a + 1], bent[1]));
        derivative[a] = triple_step(derivative[a], -triple_dot(turning, p->dual[a]), p->normal);
    }
    for (int ab = 0; ab < 3; ab++)
        derivative[2 + ab] = triple_scale(m[ab], p->normal);
    return law.energy + moment * excess / 2;
}

ElasticSums elastic_add_forces(const RestShape *rest, const Moduli *moduli, const Quad *points,
                               double pressure, Quad *forces) {
    Lanes energy = {0}, bulge = {0};
    for (const Midpoints *at = rest->midpoints; at < rest->midpoints + rest->blocks; at++) {
        const Patch patch = patch_at(at, points);
        Triple derivative[STENCIL_TERMS], sum = {{0}};
        energy += at->area * differentiate(at, &patch, moduli, (real)pressure, derivative);
        bulge += patch_bulge(at, &patch);
        for (int t = 0; t < STENCIL_TERMS; t++)
            derivative[t] = triple_scale(-at->area, derivative[t]);
        for (int k = 1; k < STENCIL_WIDTH; k++) {
            Triple force = triple_scale(at->weight[k - 1][0], derivative[0]);
#pragma GCC unroll 4
            for (int t = 1; t < STENCIL_TERMS; t++)
                force = triple_step(force, at->weight[k - 1][t], derivative[t]);
            sum = triple_sub(sum, force);
            quads_scatter(forces, at->site[k], (Quads){force}, true);
        }
        quads_scatter(forces, at->site[0], (Quads){sum}, true);
    }
    return (ElasticSums){lanes_sum(energy), lanes_sum(bulge)};
}

void elastic_add_tensions(const Rings *rings, const Quad *points, const double *along_edges,
                          Quad *forces) {
    for (int b = 0; b < rings->blocks; b++) {
        const RingSlot *slots = rings->slots + rings->start[b];
        const Quads centre = quads_load(points + (ptrdiff_t)b * LANES);
        Quads spoke[MOST_SLOTS + 1];
        const int width = rings_gather(rings, b, points, centre.v, spoke);
        Triple force = {{0}};
        for (int j = 0; j < width; j++) {
            const RingTriangle w = ring_triangle_of(spoke[j].v, spoke[j + 1].v, slots[j].used);
            force = triple_step(force, w.area * (centre.s + spoke[j].s + spoke[j + 1].s) / 3,
                                triple_add(w.slope[0], w.slope[1]));
            if (!along_edges)
                continue;
            Lanes tension = {0};
            for (int i = 0; i < LANES; i++)
                tension[i] = (real)along_edges[slots[j].edge[i]];
            force = triple_step(force, slots[j].used * tension, spoke[j].v);
        }
        quads_add(forces + (ptrdiff_t)b * LANES, force);
    }
}

void elastic_principal_tensions(const RestShape *rest, const Moduli *moduli, const Quad *points,
                                double *tensions) {
    const int count = rest->rings->count;
    const Edges edges = sites_edges(count);
    double *areas = NEW(double, count);
    CLEAR(tensions, count);
    for (int b = 0; b < rest->blocks; b++) {
        const Midpoints *at = &rest->midpoints[b];
        const Patch patch = patch_at(at, points);
        const Response law = elastic_at_midpoints(moduli, patch.trace, patch.dilation);
        const Lanes shear = patch.trace / (2 * patch.dilation),
                    larger = law.shear * (shear + lanes_sqrt(lanes_positive(shear * shear - 1))) +
                             law.tension;
        for (int k = 0; k < 2 * min_int(LANES, sites_edge_count(count) - b * LANES); k++) {
            const int site = edges.ends[b * LANES + k / 2][k % 2];
            tensions[site] += at->area[k / 2] * larger[k / 2];
            areas[site] += at->area[k / 2];
        }
    }
    for (int i = 0; i < count; i++)
        tensions[i] /= areas[i];
    free(areas);
}
