#include "membrane/viscous.h"

#include "base/memory.h"

/* A triangle's force on a site is A 2 nu D times the sum of the gradients of the other corners'
 * barycentric weights. Its parts along the site's two edges are those edges' tensions, to which
 * each end of an edge contributes half. */
void viscous_stress(const Rings *rings, const Quad *points, const Quad *velocity,
                    double *along_edges, double *rates) {
    CLEAR(along_edges, sites_edge_count(rings->count));
    for (int b = 0; b < rings->blocks; b++) {
        const RingSlot *slots = rings->slots + rings->start[b];
        const int first = b * LANES;
        const Quads centre = quads_load(points + first);
        Quads spoke[MOST_SLOTS + 1], relative[MOST_SLOTS + 1];
        const int width = rings_gather(rings, b, points, centre.v, spoke);
        rings_gather(rings, b, velocity, quads_load(velocity + first).v, relative);
        Lanes tension[MOST_SLOTS + 1] = {{0}}, power = {0}, area = {0};
        for (int j = 0; j < width; j++) {
            const RingTriangle w = ring_triangle_of(spoke[j].v, spoke[j + 1].v, slots[j].used);
            const Lanes g[3] = {triple_dot(w.slope[0], w.slope[0]),
                                triple_dot(w.slope[0], w.slope[1]),
                                triple_dot(w.slope[1], w.slope[1])};
            const Lanes d[3] = {triple_dot(spoke[j].v, relative[j].v),
                                (triple_dot(spoke[j].v, relative[j + 1].v) +
                                 triple_dot(spoke[j + 1].v, relative[j].v)) /
                                    2,
                                triple_dot(spoke[j + 1].v, relative[j + 1].v)};
            const Lanes mixed[2][2] = {{g[0] * d[0] + g[1] * d[1], g[0] * d[1] + g[1] * d[2]},
                                       {g[1] * d[0] + g[2] * d[1], g[1] * d[1] + g[2] * d[2]}};
            const Lanes scale = w.area * (centre.s + spoke[j].s + spoke[j + 1].s) / 3;
            for (int k = 0; k < 2; k++)
                tension[j + k] +=
                    scale * (mixed[k][0] * (g[0] + g[1]) + mixed[k][1] * (g[1] + g[2]));
            power += w.area * (mixed[0][0] * mixed[0][0] + 2 * mixed[0][1] * mixed[1][0] +
                               mixed[1][1] * mixed[1][1]);
            area += w.area;
        }
        tension[0] += tension[width];
        for (int i = 0; i < LANES && first + i < rings->count; i++) {
            for (int j = 0; j < width; j++)
                along_edges[slots[j].edge[i]] += tension[j][i];
            rates[first + i] = 2 * fmax(power[i], 0) / area[i];
        }
    }
}
