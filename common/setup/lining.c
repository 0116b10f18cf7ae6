#include "setup/lining.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/nearest.h"
#include "base/numbers.h"

/* The side of a cube, in grid spacings. On an oblique mesh it gives 2.5 points per h^2, as the
 * paper's wall has. */
static const double CLUSTER_SIZE = 0.75;

/* Fragments whose normals have a cosine below this are on opposite faces of a thin wall. They go in
 * separate clusters, so that their normals do not cancel. */
static const double LEAST_NORMAL_COSINE = -0.5;

/* The fragments of surface in one small cube, which become one wall point. */
typedef struct {
    Vec moment, vector_area; /* the sums of area times position, and of area times normal */
    double area;
    int next; /* the next cluster of the same cube, counted from 1; 0 for none */
} Cluster;

typedef struct {
    Vec corner, per_length; /* of the region that is divided into cubes; cubes per µm */
    int n[3];
    double fragment_size;
    int *cluster_of; /* the first cluster of each cube, counted from 1; 0 for none */
    Cluster *clusters;
    int64_t count, capacity;
    Bounds bounds; /* of the facets so far */
} Sampler;

static int64_t cube_of(const Sampler *self, Vec point) {
    int64_t cube = 0;
    for (int a = 0; a < 3; a++) {
        const int index = (int)((point.at[a] - self->corner.at[a]) * self->per_length.at[a]);
        cube = cube * self->n[a] + max_int(0, min_int(index, self->n[a] - 1));
    }
    return cube;
}

static bool are_opposed(Vec a, Vec b) {
    return vec_dot(a, b) < 0 && vec_dot(vec_unit(a), vec_unit(b)) < LEAST_NORMAL_COSINE;
}

static void add_fragment(Sampler *self, Facet fragment) {
    const Vec *c = fragment.corner;
    const Vec vector_area = vec_scale(0.5, vec_triangle_normal(c[0], c[1], c[2])),
              centre = vec_scale(1.0 / 3, vec_add(c[0], vec_add(c[1], c[2])));
    if (self->count == self->capacity)
        RESERVE(self->clusters, self->capacity, self->count + 1);
    int *number = &self->cluster_of[cube_of(self, centre)];
    while (*number > 0 && are_opposed(self->clusters[*number - 1].vector_area, vector_area))
        number = &self->clusters[*number - 1].next;
    if (*number == 0)
        *number = (int)++self->count;
    Cluster *cluster = &self->clusters[*number - 1];
    cluster->moment = vec_step(cluster->moment, vec_norm(vector_area), centre);
    cluster->vector_area = vec_add(cluster->vector_area, vector_area);
    cluster->area += vec_norm(vector_area);
}

/* Cuts a facet into fragments, in slices across its longest edge, so that the cost of a long thin
 * facet is proportional to its length. */
static void sample_facet(void *sampler, Facet facet) {
    Sampler *self = sampler;
    for (int k = 0; k < 3; k++)
        bounds_enclose(&self->bounds, facet.corner[k]);
    const int64_t cube = cube_of(self, facet.corner[0]);
    if (cube_of(self, facet.corner[1]) == cube && cube_of(self, facet.corner[2]) == cube) {
        add_fragment(self, facet);
        return;
    }
    int longest = 0;
    for (int k = 1; k < 3; k++)
        if (vec_distance(facet.corner[k], facet.corner[(k + 1) % 3]) >
            vec_distance(facet.corner[longest], facet.corner[(longest + 1) % 3]))
            longest = k;
    const Vec from = facet.corner[longest], to = facet.corner[(longest + 1) % 3],
              apex = facet.corner[(longest + 2) % 3];
    const Vec base = vec_sub(to, from);
    const Vec altitude_foot =
        vec_step(from, vec_dot(vec_sub(apex, from), base) / vec_dot(base, base), base);
    for (int side = 0; side < 2; side++) {
        const Vec tip = side ? to : from, run = vec_sub(altitude_foot, tip),
                  rise = vec_sub(apex, altitude_foot);
        const int slices = (int)ceil(vec_norm(run) / self->fragment_size),
                  layers = (int)ceil(vec_norm(rise) / self->fragment_size);
        for (int64_t i = 0; i < (int64_t)slices * layers; i++) {
            const int64_t slice = i / layers, layer = i % layers;
            Vec quad[4];
            for (int k = 0; k < 4; k++) {
                const double far = (double)(slice + (k == 1 || k == 2)) / slices,
                             high = (double)(layer + (k >= 2)) / layers;
                quad[side ? 3 - k : k] = vec_step(vec_step(tip, far, run), far * high, rise);
            }
            add_fragment(self, (Facet){{quad[0], quad[1], quad[2]}});
            add_fragment(self, (Facet){{quad[0], quad[2], quad[3]}});
        }
    }
}

static bool has_area_and_normal(const Cluster *cluster) {
    return vec_norm(cluster->vector_area) > 1e-3 * cluster->area && cluster->area > 1e-12;
}

/* The cubes are aligned with the box, and cover the facets' bounds even where those leave the
 * box. */
static Sampler sampler_for(const Domain *domain, Bounds bounds) {
    Sampler self = {.fragment_size = domain->spacing / 4, .bounds = {bounds.high, bounds.low}};
    double cubes = 1;
    for (int a = 0; a < 3; a++) {
        const double side = domain_size(domain).at[a] / ceil(domain->n[a] / CLUSTER_SIZE);
        const double first = floor(bounds.low.at[a] / side + 1e-6);
        cubes *= self.n[a] = (int)fmax(1, ceil(bounds.high.at[a] / side - 1e-6) - first);
        self.corner.at[a] = first * side;
        self.per_length.at[a] = 1 / side;
    }
    memory_require(cubes * sizeof(int), "laying this wall");
    self.cluster_of = NEW(int, (int64_t)cubes);
    return self;
}

Bounds lining_add(Scene *scene, FacetStream facets, WallRole role) {
    const Domain *domain = &scene->problem.domain;
    const Wall *wall = &scene->problem.wall;
    Sampler sampler = sampler_for(domain, facets.bounds);
    facets.emit(facets.source, sample_facet, &sampler);
    int kept = wall->count;
    scene_allocate_wall(scene, kept + (int)sampler.count);
    for (int64_t c = 0; c < sampler.count; c++) {
        const Cluster *cluster = &sampler.clusters[c];
        if (!has_area_and_normal(cluster))
            continue;
        wall->anchor[kept] = domain_fold(domain, vec_scale(1 / cluster->area, cluster->moment));
        wall->normal[kept] = vec_unit(cluster->vector_area);
        wall->role[kept] = (int)role;
        wall->area[kept++] = vec_norm(cluster->vector_area);
    }
    scene_allocate_wall(scene, kept);
    FREE_ALL(sampler.cluster_of, sampler.clusters);
    return sampler.bounds;
}
