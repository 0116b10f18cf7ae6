#include "membrane/rest_shape.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "models/shape.h"

/* For each edge, a third of the two spherical triangles beside it. The caller frees the result. */
static double *solid_angles(int count) {
    const Triangle *triangles = sites_triangles(count);
    const Vec *places = sites_places(count);
    const Edges edges = sites_edges(count);
    double *angles = NEW(double, sites_edge_count(count));
    for (int t = 0; t < sites_triangle_count(count); t++) {
        const int *corner = triangles[t].corner;
        const double angle =
            vec_solid_angle(places[corner[0]], places[corner[1]], places[corner[2]]);
        for (int k = 0; k < 3; k++)
            angles[edges.of_triangle[t][k]] += angle / 3;
    }
    return angles;
}

/* With the tangents a and b in the stencil's plane, Gram-Schmidt gives the new derivatives
 * d1 = p da and d2 = q da + r db. Returns the area per unit solid angle. */
static double set_midpoint(Midpoints *at, int lane, const Stencils *stencils, int64_t edge,
                           const Vec *points) {
    const int *site = stencils->site + edge * STENCIL_WIDTH;
    const double *weights = stencils->weight + edge * STENCIL_WIDTH * STENCIL_TERMS;
    Vec a = vec(0, 0, 0), b = a;
    for (ptrdiff_t k = 0; k < STENCIL_WIDTH; k++) {
        const Vec apart = vec_sub(points[site[k]], points[site[0]]);
        a = vec_step(a, weights[k * STENCIL_TERMS], apart);
        b = vec_step(b, weights[k * STENCIL_TERMS + 1], apart);
        at->site[k][lane] = quad_offset(site[k]);
    }
    const double element = vec_norm(vec_cross(a, b)), p = 1 / vec_norm(a), r = 1 / (p * element),
                 q = -r * vec_dot(a, b) * p * p;
    for (ptrdiff_t k = 1; k < STENCIL_WIDTH; k++) {
        const double *w = weights + k * STENCIL_TERMS;
        const double transformed[STENCIL_TERMS] = {p * w[0], q * w[0] + r * w[1], p * p * w[2],
                                                   p * (q * w[2] + r * w[3]),
                                                   q * q * w[2] + 2 * q * r * w[3] + r * r * w[4]};
        for (int t = 0; t < STENCIL_TERMS; t++)
            at->weight[k - 1][t][lane] = (real)transformed[t];
    }
    return element;
}

static void set_midpoints(const RestShape *self, const Cell *cell, const Stencils *stencils,
                          const Vec *points) {
    const Edges edges = sites_edges(cell->sites.data);
    double *angles = solid_angles(cell->sites.data), area = 0;
    for (int e = 0; e < self->blocks * LANES; e++) {
        Midpoints *at = &self->midpoints[e / LANES];
        const int edge = min_int(e, stencils->count - 1);
        const double element = set_midpoint(at, e % LANES, stencils, edge, points);
        const Vec side = vec_sub(points[edges.ends[edge][1]], points[edges.ends[edge][0]]);
        at->bulge[e % LANES] = (real)(vec_dot(side, side) / 8);
        area += at->area[e % LANES] = e == edge ? (real)(element * angles[e]) : 0;
    }
    for (int b = 0; b < self->blocks; b++)
        self->midpoints[b].area *= (real)(shape_area(cell) / area);
    free(angles);
}

static void set_triangles(const RestShape *self, const SiteMesh *mesh) {
    const Rings *rings = self->rings;
    for (int b = 0; b < rings->blocks; b++) {
        const Quads x = quads_load(mesh->point + (ptrdiff_t)b * LANES);
        Quads spoke[MOST_SLOTS + 1];
        const int width = rings_gather(rings, b, mesh->point, x.v, spoke);
        self->site_area[b] = x.s;
        for (int j = 0, slot = rings->start[b]; j < width; j++, slot++) {
            const RingTriangle w =
                ring_triangle_of(spoke[j].v, spoke[j + 1].v, rings->slots[slot].used);
            self->triangles[slot] = (RestTriangle){{triple_dot(w.slope[0], w.slope[0]),
                                                    triple_dot(w.slope[0], w.slope[1]),
                                                    triple_dot(w.slope[1], w.slope[1])},
                                                   w.area};
        }
    }
}

static RestShape build(const Cell *cell, const Stencils *stencils) {
    const Rings *rings = rings_of(cell->sites.data);
    const int blocks = divide_up(stencils->count, LANES);
    RestShape self = {rings, blocks, NEW(Midpoints, blocks),
                      NEW(RestTriangle, rings->start[rings->blocks]), NEW(Lanes, rings->blocks)};
    Vec *points = shape_points(cell);
    const int padded = rings_padded(rings->count);
    SiteMesh mesh = {rings, .point = NEW(Quad, padded), .normal = NEW(Quad, padded)};
    site_mesh_update(&mesh, points);
    set_midpoints(&self, cell, stencils, points);
    set_triangles(&self, &mesh);
    double volume = mesh.volume;
    for (Midpoints *at = self.midpoints; at < self.midpoints + blocks; at++) {
        const Patch patch = patch_at(at, mesh.point);
        if (kind_of(cell)->preference == BENDS_FROM_STRESS_FREE)
            at->curvature = patch.curvature;
        volume += lanes_sum(patch_bulge(at, &patch));
    }
    self.area_scale = shape_area(cell) / mesh.area;
    self.volume_scale = shape_volume(cell) / volume;
    FREE_ALL(points, mesh.point, mesh.normal);
    return self;
}

const RestShape *rest_shape_of(const Cell *cell, const Stencils *stencils) {
    static struct Cached {
        Cell cell;
        RestShape shape;
        struct Cached *next;
    } * all;
    for (const struct Cached *cached = all; cached; cached = cached->next)
        if (cell_has_shape_of(cell, &cached->cell))
            return &cached->shape;
    struct Cached *added = NEW(struct Cached, 1);
    *added = (struct Cached){*cell, build(cell, stencils), all};
    all = added;
    return &added->shape;
}
