#include "adhesion/attraction.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "gaps/ghost_sites.h"
#include "search/bins.h"

/* w is this many spacings, and no narrower than on the paper's grid. A narrower well would draw the
 * edge of a contact sharper than the sites can hold. */
static const double WIDTH = 2;

/* g0 is the kernel's reach in grid spacings, but at most this in µm. */
static const double REST_GAP = 2, WIDEST_REST_GAP = 0.6;

double attraction_rest_gap(const Domain *domain) {
    return fmin(REST_GAP * domain->spacing, WIDEST_REST_GAP);
}

static double width_of(const Domain *domain) {
    return WIDTH * domain_adhesion_spacing(domain);
}

static double place_in_well(const Domain *domain, double gap) {
    return fmin((gap - attraction_rest_gap(domain)) / width_of(domain), 1);
}

double attraction_energy(const Domain *domain, double gap) {
    const double s = place_in_well(domain, gap);
    return -domain->aggregation * (s > 0 ? square(1 - s * s) : 1 - 2 * s * s);
}

Vec attraction_force(const Domain *domain, const Pair *pair, double gap) {
    const double s = place_in_well(domain, gap);
    return vec_scale(pair->area * -4 * domain->aggregation / width_of(domain) * s *
                         (s > 0 ? 1 - s * s : 1),
                     pair->normal);
}

double attraction_stiffness(const Domain *domain) {
    return 4 * domain->aggregation / square(width_of(domain));
}

bool attraction_touches(const Domain *domain, double gap) {
    return place_in_well(domain, gap) < 0.25;
}

static void pair_with(const Cells *cells, const Member *host, const GhostList *ghosts, double range,
                      Pairs *pairs) {
    const Vec *points = host->at_refresh;
    const int count = host->cell->sites.data;
    const double radius = hypot(range, ghost_sites_reach(host->cell) / 2);
    Bins bins = bins_new(points, count, radius);
    RESERVE(pairs->all, pairs->capacity, pairs->count + ghosts->count);
    for (const GhostSite *ghost = ghosts->all; ghost < ghosts->all + ghosts->count; ghost++) {
        const int site = bins_nearest(&bins, points, ghost->position, radius);
        if (site < 0)
            continue;
        const Spot spot = spot_near(points, count, site, ghost->position);
        const Vec apart = vec_sub(ghost->position, spot_blend(points, spot));
        const double side =
            copysign(1, vec_dot(apart, cells->normal[cells_first_site(cells, host) + site]));
        if (vec_norm(apart) < range)
            pairs->all[pairs->count++] = (Pair){
                {ghost->cell, ghost->site}, host->index,    spot, vec_scale(side, vec_unit(apart)),
                side * vec_norm(apart),     ghost->area / 2};
    }
    bins_free(&bins);
}

void attraction_find(const Cells *cells, Pairs *pairs) {
    const double range =
        attraction_rest_gap(&cells->problem->domain) + width_of(&cells->problem->domain);
    int *marks = NEW(int, cells->count);
    for (int m = 0; m < cells->count; m++)
        marks[m] = cells->members[m].cell->kind == KIND_RBC ? 0 : LEFT_OUT;
    GhostSites ghosts = ghost_sites_find(cells, range, marks);
    pairs->count = 0;
    RESERVE(pairs->all, pairs->capacity, 1);
    for (int m = 0; m < cells->count; m++) {
        const GhostList *near = ghost_sites_near(&ghosts, m);
        if (near->count > 0)
            pair_with(cells, &cells->members[m], near, range, pairs);
    }
    ghost_sites_free(&ghosts);
    free(marks);
}
