#include "adhesion/attraction.h"

#include "base/bins.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "gaps/ghost_sites.h"

/* The width w in grid spacings, and its minimum in µm. In a narrower well, the edge of a contact
 * would catch on the sites. */
static const double WIDTH = 2, LEAST_WIDTH = 0.4;

/* In µm: the cap on r in frames of format 2. */
static const double FORMAT_2_MOST_REST_GAP = 0.6;

/* The fraction of w beyond r within which two surfaces count as in contact. */
static const double TOUCHING = 0.25;

Attraction attraction_new(const Domain *domain, double contact_range) {
    return (Attraction){domain->aggregation, contact_range,
                        fmax(WIDTH * domain->spacing, LEAST_WIDTH)};
}

Attraction attraction_of_format_2(const Domain *domain) {
    Attraction self = attraction_new(domain, fmin(2 * domain->spacing, FORMAT_2_MOST_REST_GAP));
    self.is_of_format_2 = true;
    return self;
}

static double scaled_gap(const Attraction *self, double gap) {
    return fmin((gap - self->rest_gap) / self->width, 1);
}

double attraction_energy(const Attraction *attraction, double gap) {
    const double s = scaled_gap(attraction, gap);
    return -attraction->work * (!attraction->is_of_format_2 ? square(1 - s)
                                : s > 0                     ? square(1 - s * s)
                                                            : 1 - 2 * s * s);
}

Vec attraction_force(const Attraction *attraction, const Pair *pair, double gap) {
    const double s = scaled_gap(attraction, gap),
                 derivative =
                     !attraction->is_of_format_2 ? 2 * (1 - s) : 4 * s * (s > 0 ? 1 - s * s : 1);
    return vec_scale(-pair->area * attraction->work / attraction->width * derivative, pair->normal);
}

bool attraction_touches(const Attraction *attraction, double gap) {
    return scaled_gap(attraction, gap) < TOUCHING;
}

static void add_pairs(const Cells *cells, const LocalCell *local, const GhostList *ghosts,
                      double range, Pairs *pairs) {
    const Vec *points = local->at_refresh;
    const int count = local->cell->sites.data;
    const double radius = hypot(range, ghost_sites_reach(local->cell) / 2);
    Bins bins = bins_new(points, count, radius);
    RESERVE(pairs->all, pairs->capacity, pairs->count + ghosts->count);
    for (const GhostSite *ghost = ghosts->all; ghost < ghosts->all + ghosts->count; ghost++) {
        const int site = bins_nearest(&bins, points, ghost->position, radius);
        if (site < 0)
            continue;
        const SurfacePoint surface_point =
            surface_point_nearest(points, count, site, ghost->position);
        const Vec apart = vec_sub(ghost->position, surface_point_value(points, surface_point));
        const double side =
            copysign(1, vec_dot(apart, cells->normal[cells_first_site(cells, local) + site]));
        if (vec_norm(apart) < range)
            pairs->all[pairs->count++] = (Pair){{ghost->cell, ghost->site},
                                                local->index,
                                                surface_point,
                                                vec_scale(side, vec_unit(apart)),
                                                side * vec_norm(apart),
                                                ghost->area / 2,
                                                ghost->layer};
    }
    bins_free(&bins);
}

void attraction_find(const Attraction *attraction, const Cells *cells, Pairs *pairs) {
    const double range = attraction->rest_gap + attraction->width;
    int *marks = NEW(int, cells->count);
    for (int m = 0; m < cells->count; m++)
        marks[m] = cells->locals[m].cell->kind == KIND_RBC ? 0 : LEFT_OUT;
    GhostSites ghosts = ghost_sites_find(cells, range, marks);
    pairs->count = 0;
    RESERVE(pairs->all, pairs->capacity, 1);
    for (int m = 0; m < cells->count; m++) {
        const GhostList *near = ghost_sites_near(&ghosts, m);
        if (near->count > 0)
            add_pairs(cells, &cells->locals[m], near, range, pairs);
    }
    ghost_sites_free(&ghosts);
    free(marks);
}
