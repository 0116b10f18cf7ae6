#include "guards/contact.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "search/bins.h"

/* In grid spacings, and at most in µm: coarse grids must not push on the paper's starting gaps. */
static const double RANGE = 2, LONGEST_RANGE = 0.6;

/* A platelet is too stiff to be drawn out, and its contact with the wall is what the paper studies.
 */
static const double PLATELET_WALL_SHARE = 0.5;

/* Surfaces slip apart within this share of the range. */
static const double SLIP_RANGE = 0.625;

/* The pressure at no gap, over the viscosity, in 1/µs: 20 Pa in plasma. */
static const double PRESSURE_RATE = 0.02;

/* The share of an intrusion into that which one refresh undoes. */
static const double SLIP_SHARE = 0.5;

Contact contact_new(const Cells *cells) {
    const Domain *domain = &cells->scene->domain;
    return (Contact){
        boundaries_new(cells->scene),      fmin(RANGE * domain->spacing, LONGEST_RANGE),
        PRESSURE_RATE * domain->viscosity, {0},
        NEW(Vec, cells->site_count),       NEW(Vec, cells->site_count),
        NEW(int, cells->site_count)};
}

void contact_free(Contact *contact) {
    boundaries_free(&contact->boundaries);
    free(contact->ghosts.all);
    free(contact->force);
    free(contact->slip);
    free(contact->touching);
}

typedef struct {
    double gap, range;
    Vec away;
    double weight; /* with which the other surface counts */
    double share;  /* of the slip, that this site yields */
} Approach;

static void repel(Contact *self, int site, double area, Approach approach) {
    const double depth = 1 - fmax(approach.gap, 0) / approach.range;
    const double intrusion = fmax(SLIP_RANGE * approach.range - approach.gap, 0);
    const Vec away = vec_scale(approach.weight, approach.away);
    self->force[site] = vec_step(self->force[site], area * self->pressure * depth * depth, away);
    self->slip[site] = vec_step(self->slip[site], approach.share * SLIP_SHARE * intrusion, away);
}

static void repel_from_walls(Contact *self, const Cells *cells, const Member *member) {
    const int first = cells_first_site(cells, member);
    const double range =
        self->range * (member->cell->kind == KIND_PLATELET ? PLATELET_WALL_SHARE : 1);
    Clearance clearance = {0};
    for (int i = 0; i < member->cell->sites.data; i++) {
        Vec away;
        if (boundaries_next_is_near(&self->boundaries, &clearance, member->base[i], range, &away))
            repel(self, first + i, cells->sites[first + i].area,
                  (Approach){clearance.distance, range, away, 1, 1});
    }
}

/* The gap of a pair is measured along the mean of their normals, in which curvature cancels. Its
 * weight is a bump along the surface that sums to one, and is the same seen from either side. */
static void repel_pair(Contact *self, const Cells *cells, int site, const GhostSite *ghost,
                       double reach) {
    const SiteMeasure *own = &cells->sites[site];
    const Vec apart = vec_sub(cells->base[site], ghost->position);
    const double facing = -vec_dot(own->normal, ghost->normal);
    if (facing <= 0 || vec_dot(apart, apart) >= square(self->range) + square(reach))
        return;
    const Vec away = vec_unit(vec_sub(ghost->normal, own->normal));
    const double gap = vec_dot(apart, away),
                 bump = 1 - (vec_dot(apart, apart) - gap * gap) / square(reach);
    if (gap < self->range && gap > -self->range / 2 && bump > 0)
        repel(self, site, own->area,
              (Approach){gap, self->range, away,
                         facing * ghost->area * bump * bump * 3 / (M_PI * square(reach)), 0.5});
}

static void repel_from_ghosts(Contact *self, const Cells *cells, const Member *member,
                              const GhostSite *ghosts, int64_t count) {
    const double own_reach = ghost_sites_reach(member->cell);
    double longest = own_reach;
    for (int64_t v = 0; v < count; v++)
        longest = ghosts[v].reach > longest ? ghosts[v].reach : longest;
    Bins bins = bins_new(member->base, member->cell->sites.data, hypot(self->range, longest));
    const int first = cells_first_site(cells, member);
    for (const GhostSite *ghost = ghosts; ghost < ghosts + count; ghost++) {
        BinRun runs[BIN_RUNS];
        const int run_count = bins_around(&bins, ghost->position, runs);
        for (int r = 0; r < run_count; r++)
            for (const int *site = runs[r].from; site < runs[r].to; site++)
                repel_pair(self, cells, first + *site, ghost,
                           ghost->reach > own_reach ? ghost->reach : own_reach);
    }
    bins_free(&bins);
}

void contact_find(Contact *contact, const Cells *cells) {
    CLEAR(contact->force, cells->site_count);
    CLEAR(contact->slip, cells->site_count);
    ghost_sites_find(&contact->ghosts, cells, contact->range);
    const GhostSite *next = contact->ghosts.all, *end = next + contact->ghosts.count;
    for (const Member *member = cells->members; member < cells->members + cells->count; member++) {
        repel_from_walls(contact, cells, member);
        const GhostSite *first = next;
        while (next < end && next->host == member->number)
            next++;
        if (next > first)
            repel_from_ghosts(contact, cells, member, first, next - first);
    }
    contact->touching_count = 0;
    for (int i = 0; i < cells->site_count; i++)
        if (vec_dot(contact->force[i], contact->force[i]) > 0)
            contact->touching[contact->touching_count++] = i;
}

/* As long as the longest of the slips if they agree, and zero if they cancel. */
static Vec common_slip(const Vec *slip, int count) {
    double longest = 0, total = 0;
    Vec sum = vec(0, 0, 0);
    for (int i = 0; i < count; i++) {
        sum = vec_add(sum, slip[i]);
        total += vec_norm(slip[i]);
        longest = fmax(longest, vec_norm(slip[i]));
    }
    return total > 0 ? vec_scale(longest / total, sum) : sum;
}

void contact_slip(const Contact *contact, Cells *cells) {
    for (const Member *member = cells->members; member < cells->members + cells->count; member++) {
        const Vec *slip = contact->slip + cells_first_site(cells, member);
        const int count = member->cell->sites.data;
        const bool whole = member->cell->kind == KIND_PLATELET;
        const Vec common = whole ? common_slip(slip, count) : vec(0, 0, 0);
        for (int i = 0; i < count; i++)
            member->position[i] = vec_add(member->position[i], whole ? common : slip[i]);
    }
}
