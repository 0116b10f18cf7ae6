#include "rbf/resample.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "rbf/harmonics.h"
#include "rbf/interpolant.h"
#include "rbf/sites.h"

/* Each new site uses the interpolant of DEGREE on about NEIGHBOURS of the nearest old ones. */
enum { NEIGHBOURS = 40, MOST_NEIGHBOURS = 2 * NEIGHBOURS, DEGREE = 3 };

typedef struct {
    int count, site[MOST_NEIGHBOURS];
    double weight[MOST_NEIGHBOURS];
} Stencil;

typedef struct Cached {
    int from_count, to_count;
    Stencil *stencils;
    struct Cached *next;
} Cached;

static void find_stencil(const Nearest *tree, const Vec *sites, Vec target, Stencil *stencil) {
    Vec near[MOST_NEIGHBOURS], targets[BLOCK];
    double weights[BLOCK_ROWS * MOST_NEIGHBOURS];
    /* A cap of chord r holds r^2 / 4 of the sphere. */
    stencil->count = nearest_within(tree, target, 2 * sqrt((double)NEIGHBOURS / tree->count),
                                    stencil->site, MOST_NEIGHBOURS);
    for (int k = 0; k < stencil->count; k++)
        near[k] = sites[stencil->site[k]];
    for (int t = 0; t < BLOCK; t++)
        targets[t] = target;
    int degree = DEGREE;
    while (degree > 0 && 2 * harmonics_count(degree) > stencil->count)
        degree--;
    Interpolant interpolant = interpolant_factor(near, stencil->count, degree);
    interpolant_weights(&interpolant, targets, 1, weights);
    COPY(stencil->weight, weights, stencil->count);
    interpolant_free(&interpolant);
}

static const Stencil *stencils_for(int from_count, int to_count) {
    static Cached *all;
    for (const Cached *cached = all; cached; cached = cached->next)
        if (cached->from_count == from_count && cached->to_count == to_count)
            return cached->stencils;
    Cached *added = NEW(Cached, 1);
    *added = (Cached){from_count, to_count, NEW(Stencil, to_count), all};
    all = added;
    Vec *sites = sites_spiral(from_count), *targets = sites_spiral(to_count);
    Nearest tree = nearest_build(sites, from_count);
    for (int t = 0; t < to_count; t++)
        find_stencil(&tree, sites, targets[t], &added->stencils[t]);
    nearest_free(&tree);
    FREE_ALL(sites, targets);
    return added->stencils;
}

/* It sums differences, so precision is kept however far a cell has travelled. */
static Vec apply_stencil(const Stencil *stencil, const Vec *from) {
    const Vec origin = from[stencil->site[0]];
    Vec sum = origin;
    for (int k = 1; k < stencil->count; k++)
        sum = vec_step(sum, stencil->weight[k], vec_sub(from[stencil->site[k]], origin));
    return sum;
}

void resample(const Vec *from, int from_count, Vec *to, int to_count) {
    if (from_count == to_count) {
        COPY(to, from, to_count);
        return;
    }
    const Stencil *stencils = stencils_for(from_count, to_count);
    for (int t = 0; t < to_count; t++)
        to[t] = apply_stencil(&stencils[t], from);
}

void resample_at(const Vec *from, int from_count, const Vec *targets, Vec *to, int count) {
    Vec *sites = sites_spiral(from_count);
    Nearest tree = nearest_build(sites, from_count);
    for (int t = 0; t < count; t++) {
        Stencil stencil;
        find_stencil(&tree, sites, targets[t], &stencil);
        to[t] = apply_stencil(&stencil, from);
    }
    nearest_free(&tree);
    free(sites);
}
