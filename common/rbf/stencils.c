#include "rbf/stencils.h"

#include <lapacke.h>

#include "base/blas.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/nearest.h"
#include "base/numbers.h"
#include "base/order.h"
#include "rbf/sites.h"

enum { QUADRATICS = 6, CUBICS = 10, MOST_UNKNOWNS = STENCIL_WIDTH + CUBICS };

Stencils stencils_new(int sites) {
    const int64_t count = sites_edge_count(sites);
    return (Stencils){(int)count, NEW(int, count *STENCIL_WIDTH),
                      NEW(double, count *STENCIL_WIDTH *STENCIL_TERMS)};
}

void stencils_free(Stencils *stencils) {
    FREE_ALL(stencils->site, stencils->weight);
    *stencils = (Stencils){0};
}

/* A cap of chord r holds r^2 / 4 of the sphere, so the search finds about twice `width` sites. */
static void choose_sites(const Nearest *tree, const Vec *places, Vec pole, int width, int *site) {
    enum { MOST_FOUND = 6 * STENCIL_WIDTH };
    int found[MOST_FOUND];
    Keyed near[MOST_FOUND];
    const int count =
        nearest_within(tree, pole, 2 * sqrt(2.0 * width / tree->count), found, MOST_FOUND);
    for (int k = 0; k < count; k++)
        near[k] = (Keyed){vec_distance(places[found[k]], pole), found[k]};
    sort_keyed(near, count);
    for (int k = 0; k < STENCIL_WIDTH; k++)
        site[k] = near[k < width ? k : 0].index;
}

/* The weights at the origin of a plane, in which the sites are at (x, y). */
static void find_weights(const Vec *at, int width, double weight[][STENCIL_TERMS]) {
    const int powers = width == STENCIL_WIDTH ? CUBICS : QUADRATICS, size = width + powers;
    double matrix[MOST_UNKNOWNS][MOST_UNKNOWNS] = {{0}},
           right[STENCIL_TERMS][MOST_UNKNOWNS] = {{0}};
    for (int i = 0; i < width; i++) {
        const double x = at[i].x, y = at[i].y, r = vec_norm(at[i]), r3 = r * r * r;
        const double power[CUBICS] = {1,     x,         y,         x * x,     x * y,
                                      y * y, x * x * x, x * x * y, x * y * y, y * y * y};
        const double term[STENCIL_TERMS] = {-5 * r3 * x, -5 * r3 * y, 5 * r3 + 15 * r * x * x,
                                            15 * r * x * y, 5 * r3 + 15 * r * y * y};
        for (int j = 0; j < width; j++) {
            const double apart = vec_distance(at[i], at[j]);
            matrix[i][j] = apart * square(square(apart));
        }
        for (int p = 0; p < powers; p++)
            matrix[i][width + p] = matrix[width + p][i] = power[p];
        for (int t = 0; t < STENCIL_TERMS; t++)
            right[t][i] = term[t];
    }
    for (int t = 0; t < STENCIL_TERMS; t++)
        right[t][width + 1 + t] = t == 2 || t == 4 ? 2 : 1;
    lapack_int pivots[MOST_UNKNOWNS];
    if (LAPACKE_dgesv_work(LAPACK_COL_MAJOR, size, STENCIL_TERMS, *matrix, MOST_UNKNOWNS, pivots,
                           *right, MOST_UNKNOWNS) != 0)
        fail(EXIT_SYSTEM, "LAPACK could not find the weights of a stencil");
    for (int k = 0; k < width * STENCIL_TERMS; k++)
        weight[k / STENCIL_TERMS][k % STENCIL_TERMS] = right[k % STENCIL_TERMS][k / STENCIL_TERMS];
}

Stencils stencils_build(int sites) {
    blas_prepare();
    const Stencils self = stencils_new(sites);
    const Vec *places = sites_places(sites);
    const Edges edges = sites_edges(sites);
    const int width = min_int(STENCIL_WIDTH, sites / 2 + 2);
    const double spacing = sqrt(4 * M_PI / sites);
    Nearest tree = nearest_build(places, sites);
    for (int64_t e = 0; e < self.count; e++) {
        const Vec from = places[edges.ends[e][0]], to = places[edges.ends[e][1]];
        const Vec pole = vec_unit(vec_add(from, to)), along = vec_unit(vec_sub(to, from)),
                  across = vec_cross(pole, along);
        int *site = self.site + e * STENCIL_WIDTH;
        double(*weight)[STENCIL_TERMS] = (void *)(self.weight + e * STENCIL_WIDTH * STENCIL_TERMS);
        choose_sites(&tree, places, pole, width, site);
        Vec at[STENCIL_WIDTH];
        for (int k = 0; k < width; k++)
            at[k] = vec_scale(
                2 / (spacing * (1 + vec_dot(places[site[k]], pole))),
                vec(vec_dot(places[site[k]], along), vec_dot(places[site[k]], across), 0));
        find_weights(at, width, weight);
        for (int k = 0; k < width; k++)
            for (int t = 0; t < STENCIL_TERMS; t++)
                weight[k][t] /= t < 2 ? spacing : square(spacing);
    }
    nearest_free(&tree);
    return self;
}
