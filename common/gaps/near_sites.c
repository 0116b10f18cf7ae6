#include "gaps/near_sites.h"

#include "base/bins.h"
#include "base/memory.h"
#include "base/numbers.h"

/* The cosine between the normals of two parts of one membrane below which their sites are listed,
 * start to interact, and interact in full. */
static const double LISTED_FACING = -0.35, FIRST_FACING = -0.5, FULL_FACING = -0.8;

/* The least cosine from the inward normal at which a site counts as behind its closest point. A
 * site that lies off to the side has come round a crease. */
static const double BEHIND = 0.9;

/* The weight of the squared depth behind a site, in the search for the nearest one. A flap a fifth
 * of a spacing thick then counts as a whole spacing. */
static const double DEPTH_WEIGHT = 25;

/* The most moves of a walk. In a cycle, a site crosses two or three of a nearby body's
 * triangles. */
enum { MOST_HOPS = 8 };

/* The floor on an unnormalised barycentric weight, in µm^4, which keeps their sum positive. */
static const double LEAST_WEIGHT = 1e-20;

static void append(NearSiteList *list, int pair, int site, int triangle, double side) {
    if (list->count == 0 || list->all[list->count - 1].pair != pair ||
        list->all[list->count - 1].count == LANES) {
        RESERVE(list->all, list->capacity, list->count + 1);
        list->all[list->count++] = (NearSites){pair};
    }
    NearSites *block = &list->all[list->count - 1];
    for (int lane = block->count; lane < (block->count ? block->count + 1 : LANES); lane++) {
        block->site[lane] = quad_offset(site);
        block->triangle[lane] = triangle;
        block->side[lane] = (real)side;
    }
    block->count++;
}

/* A nearby body's sites, sorted by bin so that a search can use vector instructions. */
typedef struct {
    Bins bins;
    real radius;
    real *point[3], *normal[3];
} BinnedSites;

static BinnedSites binned_sites_new(const NearbyBody *body, double distance) {
    const int count = body->rings->count;
    Vec *points = NEW(Vec, count);
    double area = 0;
    for (int i = 0; i < count; i++) {
        points[i] = quad_vec(body->point[i]);
        area += body->point[i][3];
    }
    const double radius = sqrt(square(distance) + area / count);
    BinnedSites self = {bins_new(points, count, radius), (real)radius};
    const ptrdiff_t stride = count + LANES;
    real *all = NEW(real, 6 * stride);
    for (int a = 0; a < 3; a++) {
        self.point[a] = all + a * stride;
        self.normal[a] = all + (3 + a) * stride;
        for (int k = 0; k < count; k++) {
            self.point[a][k] = body->point[self.bins.points[k]][a];
            self.normal[a][k] = body->normal[self.bins.points[k]][a];
        }
    }
    free(points);
    return self;
}

KERNEL Triple triple_load(real *const from[3], ptrdiff_t first) {
    return (Triple){lanes_load(from[0] + first), lanes_load(from[1] + first),
                    lanes_load(from[2] + first)};
}

/* Returns the nearest site within the radius, or -1. With `normal`, only sites that face the other
 * way count. Without it, sites that the target is behind count as much farther, because the nearest
 * site of a thin flap is often on its far side. The lanes past the end of a run hold other sites,
 * which it is harmless to test. */
KERNEL int nearest_site(const BinnedSites *self, int count, Vec target, const Quad *normal) {
    BinRun runs[BIN_RUNS];
    const int run_count = bins_around(&self->bins, target, runs);
    if (run_count == 0)
        return -1;
    Lanes least = lanes_of(INFINITY), nearest = lanes_of(-1), lane = {0};
    for (int i = 0; i < LANES; i++)
        lane[i] = (real)i;
    for (const BinRun *run = runs; run < runs + run_count; run++)
        for (ptrdiff_t k = run->from - self->bins.points; k < run->to - self->bins.points;
             k += LANES) {
            const Triple apart = triple_sub(triple_load(self->point, k), triple_of(target));
            const Triple outward = triple_load(self->normal, k);
            const Lanes index = lane + (real)k, depth = lanes_positive(triple_dot(apart, outward));
            Lanes squares = triple_dot(apart, apart);
            Mask nearer = (squares < self->radius * self->radius) & (index < (real)count);
            if (normal)
                nearer &= triple_dot(outward, triple_of(quad_vec(*normal))) < (real)LISTED_FACING;
            else
                squares += (real)DEPTH_WEIGHT * depth * depth;
            nearer &= squares < least;
            least = lanes_choose(nearer, squares, least);
            nearest = lanes_choose(nearer, index, nearest);
        }
    if (lanes_sum(nearest) == -LANES)
        return -1;
    int best = 0;
    for (int i = 1; i < LANES; i++)
        best = least[i] < least[best] ? i : best;
    return self->bins.points[(int)nearest[best]];
}

static void list_pair(const NearbyCells *nearby, int number, const BinnedSites *binned,
                      NearSiteList *list) {
    const BodyPair *pair = &nearby->pairs[number];
    const NearbyBody *local = &nearby->bodies[pair->local], *body = &nearby->bodies[pair->body];
    const bool is_self = body_pair_is_self(pair);
    const Vec offset = body_pair_offset(nearby, pair);
    const Fans fans = sites_fans(body->rings->count);
    for (int i = 0; i < local->rings->count; i++) {
        const Vec target = vec_add(quad_vec(local->point[i]), offset);
        const int site = is_self
                             ? nearest_site(binned, body->rings->count, target, &local->normal[i])
                             : nearest_site(binned, body->rings->count, target, NULL);
        if (site < 0)
            continue;
        const Vec apart = vec_sub(target, quad_vec(body->point[site])),
                  between = vec_sub(quad_vec(body->normal[site]), quad_vec(local->normal[i]));
        append(list, number, i, fans.triangle[fans.start[site]],
               is_self && vec_dot(apart, between) < 0 ? -1 : 1);
    }
}

static void walk(const NearbyCells *nearby, const NearSites *near_sites, int triangle[LANES],
                 ClosestPoints *closest);

void near_sites_find(const NearbyCells *nearby, double distance, NearSiteList *list) {
    BinnedSites *binned = NEW(BinnedSites, nearby->body_count);
    int *uses = NEW(int, nearby->body_count);
    for (int m = 0; m < nearby->pair_count; m++)
        uses[nearby->pairs[m].body]++;
    list->count = 0;
    for (int m = 0; m < nearby->pair_count; m++) {
        const BodyPair *pair = &nearby->pairs[m];
        const NearbyBody *body = &nearby->bodies[pair->body];
        BinnedSites *sites = &binned[pair->body];
        if (!sites->point[0])
            *sites = binned_sites_new(body, distance);
        if (!(body_pair_is_self(pair) && cell_is_rigid(body->cell)))
            list_pair(nearby, m, sites, list);
        if (--uses[pair->body] == 0) {
            bins_free(&sites->bins);
            free(sites->point[0]);
        }
    }
    for (NearSites *near_sites = list->all; near_sites < list->all + list->count; near_sites++)
        walk(nearby, near_sites, near_sites->triangle, &(ClosestPoints){{{0}}});
    FREE_ALL(binned, uses);
}

/* The corners of a block of triangles. The scalar of each point is its area. */
typedef struct {
    Quads point[3];
    Triple normal[3];
} Corners;

/* The unnormalised barycentric weights of the point whose interpolated normal passes through the
 * target. They are the target's weights in the triangle lifted to it along the corners' normals, so
 * two triangles agree on their common edge. */
KERNEL void barycentric_weights(const Corners *at, Triple target, Lanes weight[3]) {
    const Triple across = triple_cross(triple_sub(at->point[1].v, at->point[0].v),
                                       triple_sub(at->point[2].v, at->point[0].v));
    const Triple normals = triple_add(triple_add(at->normal[0], at->normal[1]), at->normal[2]);
    const Lanes height = 3 * triple_dot(triple_sub(target, at->point[0].v), across) *
                         lanes_inverse(triple_dot(normals, across));
    Triple arm[3];
    for (int k = 0; k < 3; k++)
        arm[k] = triple_sub(triple_step(at->point[k].v, height, at->normal[k]), target);
    for (int k = 0; k < 3; k++)
        weight[k] = triple_dot(across, triple_cross(arm[(k + 1) % 3], arm[(k + 2) % 3]));
}

/* Normalises the weights, and sets the normal and the gap. Each edge is curved according to its
 * ends' normals, as in membrane/surface.h. */
KERNEL void describe_closest(const Corners *at, Triple target, Lanes side, ClosestPoints *closest) {
    Lanes *w = closest->weight;
    for (int k = 0; k < 3; k++)
        w[k] = lanes_max(w[k], lanes_of(LEAST_WEIGHT));
    const Lanes inverse_sum = 1 / (w[0] + w[1] + w[2]);
    Triple apart = target, normal = {{0}};
    for (int k = 0; k < 3; k++) {
        w[k] *= inverse_sum;
        apart = triple_step(apart, -w[k], at->point[k].v);
        normal = triple_step(normal, w[k], at->normal[k]);
    }
    Lanes bulge = {0};
    for (int k = 0, next = 1; k < 3; k++, next = (k + 1) % 3)
        bulge += w[k] * w[next] / 2 *
                 triple_dot(triple_sub(at->normal[k], at->normal[next]),
                            triple_sub(at->point[k].v, at->point[next].v));
    closest->away =
        triple_scale(side * lanes_inverse(lanes_sqrt(triple_dot(normal, normal))), normal);
    const Lanes distance = lanes_sqrt(triple_dot(apart, apart));
    const Mask is_behind = triple_dot(apart, closest->away) < -(real)BEHIND * distance;
    closest->gap = lanes_choose(is_behind, -distance, distance) - side * bulge;
}

/* One move of the walk: each lane crosses the edge that its site is farthest beyond, but never
 * straight back. Returns whether any lane moved. */
KERNEL bool hop(const LinkedTriangle *facets, const Lanes weight[3], int triangle[LANES],
                int before[LANES]) {
    const Lanes least = lanes_min(weight[0], lanes_min(weight[1], weight[2]));
    const Lanes corner = lanes_choose(least == weight[0], lanes_of(0),
                                      lanes_choose(least == weight[1], lanes_of(1), lanes_of(2)));
    int moved = 0;
    for (int i = 0; i < LANES; i++) {
        const int next = facets[triangle[i]].across[(int)corner[i]];
        const int moves = (least[i] < 0) & (next != before[i]);
        before[i] = moves ? triangle[i] : before[i];
        triangle[i] = moves ? next : triangle[i];
        moved |= moves;
    }
    return moved;
}

static void walk(const NearbyCells *nearby, const NearSites *near_sites, int triangle[LANES],
                 ClosestPoints *closest) {
    const BodyPair *pair = &nearby->pairs[near_sites->pair];
    const NearbyBody *local = &nearby->bodies[pair->local], *body = &nearby->bodies[pair->body];
    const LinkedTriangle *facets = body->rings->facets;
    const Triple target = triple_add(quads_gather(local->point, near_sites->site).v,
                                     triple_of(body_pair_offset(nearby, pair)));
    int before[LANES];
    COPY(before, triangle, LANES);
    Corners at;
    int hops = 0;
    do {
        for (int i = 0; i < LANES; i++)
            for (int k = 0; k < 3; k++)
                closest->corner[k][i] = facets[triangle[i]].corner[k];
        for (int k = 0; k < 3; k++) {
            at.point[k] = quads_gather(body->point, closest->corner[k]);
            at.normal[k] = quads_gather(body->normal, closest->corner[k]).v;
        }
        barycentric_weights(&at, target, closest->weight);
    } while (hops++ < MOST_HOPS && hop(facets, closest->weight, triangle, before));
    describe_closest(&at, target, near_sites->side, closest);
    closest->density = (Triple){{0}};
    for (int k = 0; k < 3; k++)
        closest->density = triple_step(closest->density, closest->weight[k] / at.point[k].s,
                                       quads_gather(body->force, closest->corner[k]).v);
}

/* A site that seems to be inside another cell, whose normal points the same way as the site's, has
 * found the wrong side of that cell, and gets a `share` of 0. */
void near_sites_project(const NearbyCells *nearby, const NearSites *near_sites,
                        ClosestPoints *closest) {
    const BodyPair *pair = &nearby->pairs[near_sites->pair];
    const NearbyBody *local = &nearby->bodies[pair->local];
    int triangle[LANES];
    COPY(triangle, near_sites->triangle, LANES);
    walk(nearby, near_sites, triangle, closest);
    const Triple normal = quads_gather(local->normal, near_sites->site).v;
    const Lanes cosine = near_sites->side * triple_dot(normal, closest->away);
    const Lanes facing = (cosine - (real)FIRST_FACING) / (real)(FULL_FACING - FIRST_FACING);
    closest->share = body_pair_is_self(pair)
                         ? lanes_min(lanes_of(1), lanes_positive(facing))
                         : lanes_choose((closest->gap < 0) & (cosine > 0), (Lanes){0}, lanes_of(1));
}
