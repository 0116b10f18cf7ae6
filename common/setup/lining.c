#include "setup/lining.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/nearest.h"
#include "base/numbers.h"

/* In grid spacings. On a slanting mesh, it gives the 2.5 points for each h^2 of the paper's wall.
 */
static const double CLUSTER_SIZE = 0.75;

/* Bits that are more opposed than this are two faces of a thin wall, and must not cancel. */
static const double LEAST_FACING = -0.5;

/* The bits of surface in one small cube, which become one point. */
typedef struct {
    Vec moment, across; /* the sums of area times place, and of area times normal */
    double area;
    int next; /* of the same cube, counted from 1 */
} Cluster;

typedef struct {
    Vec corner, size; /* of the space that is cut into cubes */
    int n[3];
    double finest;
    int *cluster_of; /* for each cube, counted from 1 */
    Cluster *clusters;
    int64_t count, capacity;
} Sampler;

static void add_bit(Sampler *self, Facet bit) {
    const Vec across = vec_scale(0.5, vec_across(bit.corner[0], bit.corner[1], bit.corner[2]));
    const Vec centre = vec_mean(bit.corner, 3);
    int64_t cube = 0;
    for (int a = 0; a < 3; a++)
        cube = cube * self->n[a] +
               (int)clamp((centre.at[a] - self->corner.at[a]) / self->size.at[a] * self->n[a], 0,
                          self->n[a] - 1);
    RESERVE(self->clusters, self->capacity, self->count + 1);
    int *number = &self->cluster_of[cube];
    while (*number > 0 &&
           vec_dot(vec_unit(self->clusters[*number - 1].across), vec_unit(across)) < LEAST_FACING)
        number = &self->clusters[*number - 1].next;
    if (*number == 0)
        *number = (int)++self->count;
    Cluster *cluster = &self->clusters[*number - 1];
    cluster->moment = vec_step(cluster->moment, vec_norm(across), centre);
    cluster->across = vec_add(cluster->across, across);
    cluster->area += vec_norm(across);
}

/* In slices across its longest edge, so that a long thin facet costs only its length. */
static void sample_facet(Sampler *self, Facet facet) {
    int longest = 0;
    for (int k = 1; k < 3; k++)
        if (vec_distance(facet.corner[k], facet.corner[(k + 1) % 3]) >
            vec_distance(facet.corner[longest], facet.corner[(longest + 1) % 3]))
            longest = k;
    const Vec from = facet.corner[longest], to = facet.corner[(longest + 1) % 3],
              apex = facet.corner[(longest + 2) % 3];
    const Vec base = vec_sub(to, from);
    const Vec foot = vec_step(from, vec_dot(vec_sub(apex, from), base) / vec_dot(base, base), base);
    for (int side = 0; side < 2; side++) {
        const Vec tip = side ? to : from, run = vec_sub(foot, tip), rise = vec_sub(apex, foot);
        const int slices = (int)ceil(vec_norm(run) / self->finest),
                  layers = (int)ceil(vec_norm(rise) / self->finest);
        for (int64_t i = 0; i < (int64_t)slices * layers; i++) {
            const int64_t slice = i / layers, layer = i % layers;
            Vec quad[4];
            for (int k = 0; k < 4; k++) {
                const double far = (double)(slice + (k == 1 || k == 2)) / slices,
                             high = (double)(layer + (k >= 2)) / layers;
                quad[side ? 3 - k : k] = vec_step(vec_step(tip, far, run), far * high, rise);
            }
            add_bit(self, (Facet){{quad[0], quad[1], quad[2]}});
            add_bit(self, (Facet){{quad[0], quad[2], quad[3]}});
        }
    }
}

static bool is_sound(const Cluster *cluster) {
    return vec_norm(cluster->across) > 1e-3 * cluster->area && cluster->area > 1e-12;
}

/* Those of the box, and as many more of that size as the facets reach. */
static Sampler sampler_for(const Domain *domain, const Facets *facets) {
    const Bounds bounds = bounds_of(facets->all->corner, 3 * facets->count);
    Sampler self = {.finest = domain->spacing / 4};
    double cubes = 1;
    for (int a = 0; a < 3; a++) {
        const double side = domain_size(domain).at[a] / ceil(domain->n[a] / CLUSTER_SIZE);
        const double first = floor(bounds.low.at[a] / side + 1e-6);
        cubes *= self.n[a] = (int)fmax(1, ceil(bounds.high.at[a] / side - 1e-6) - first);
        self.corner.at[a] = first * side;
        self.size.at[a] = self.n[a] * side;
    }
    memory_require(cubes * sizeof(int), "laying this wall");
    self.cluster_of = NEW(int, (int64_t)cubes);
    return self;
}

void lining_add(Scene *scene, const Facets *facets, WallRole role) {
    const Domain *domain = &scene->problem.domain;
    const Wall *wall = &scene->problem.wall;
    Sampler sampler = sampler_for(domain, facets);
    for (int f = 0; f < facets->count; f++)
        sample_facet(&sampler, facets->all[f]);
    int kept = wall->count;
    scene_allocate_wall(scene, kept + (int)sampler.count);
    for (int64_t c = 0; c < sampler.count; c++) {
        const Cluster *cluster = &sampler.clusters[c];
        if (!is_sound(cluster))
            continue;
        wall->anchor[kept] = domain_fold(domain, vec_scale(1 / cluster->area, cluster->moment));
        wall->normal[kept] = vec_unit(cluster->across);
        wall->role[kept] = (int)role;
        wall->area[kept++] = vec_norm(cluster->across);
    }
    scene_allocate_wall(scene, kept);
    FREE_ALL(sampler.cluster_of, sampler.clusters);
}
