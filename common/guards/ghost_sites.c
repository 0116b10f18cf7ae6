#include "guards/ghost_sites.h"

#include "base/memory.h"
#include "kinds/shape.h"
#include "parallel/ranks.h"

/* One and a half spacings of the sites, so that each site finds about seven. */
double ghost_sites_reach(const Cell *cell) {
    return 1.5 * sqrt(shape_area(cell) / cell->sites.data);
}

/* Every cell's box, on every rank. */
static Bounds *share_bounds(const Cells *cells) {
    Bounds *bounds = NEW(Bounds, cells->problem->cell_count);
    for (const Member *member = cells->members; member < cells->members + cells->count; member++)
        bounds[member->number] = bounds_of(member->at_refresh, member->cell->sites.data);
    ranks_sum((double *)bounds, 6 * cells->problem->cell_count);
    return bounds;
}

static void add_sites(GhostSites *list, const Cells *cells, const Member *member, Vec shift,
                      int host, const Bounds *box, double margin) {
    const SiteMeasure *sites = cells->sites + cells_first_site(cells, member);
    const Vec low = vec_sub(box->low, vec(margin, margin, margin));
    const Vec high = vec_add(box->high, vec(margin, margin, margin));
    const double reach = ghost_sites_reach(member->cell);
    RESERVE(list->all, list->capacity, list->count + member->cell->sites.data);
    for (int i = 0; i < member->cell->sites.data; i++) {
        const Vec p = vec_add(member->at_refresh[i], shift);
        if (p.x > low.x && p.x < high.x && p.y > low.y && p.y < high.y && p.z > low.z &&
            p.z < high.z)
            list->all[list->count++] = (GhostSite){p, sites[i].normal, sites[i].area, reach, host};
    }
}

static void add_ghosts(GhostSites *list, const Cells *cells, const Bounds *bounds, int host,
                       double range) {
    const Problem *problem = cells->problem;
    for (const Member *member = cells->members; member < cells->members + cells->count; member++) {
        const double margin = hypot(
            range, fmax(ghost_sites_reach(member->cell), ghost_sites_reach(&problem->cells[host])));
        Vec shifts[MOST_IMAGES];
        const int images = domain_images_near(&problem->domain, &bounds[member->number],
                                              &bounds[host], margin, shifts);
        for (int i = 0; i < images; i++)
            if (member->number != host || vec_norm(shifts[i]) > 0)
                add_sites(list, cells, member, shifts[i], host, &bounds[host], margin);
    }
}

/* A counting sort, which keeps the order within a host. */
static void sort_by_host(const GhostSites *from, int hosts, GhostSites *to) {
    int64_t *start = NEW(int64_t, hosts + 1);
    for (int64_t i = 0; i < from->count; i++)
        start[from->all[i].host + 1]++;
    for (int h = 0; h < hosts; h++)
        start[h + 1] += start[h];
    RESERVE(to->all, to->capacity, from->count);
    to->count = from->count;
    for (int64_t i = 0; i < from->count; i++)
        to->all[start[from->all[i].host]++] = from->all[i];
    free(start);
}

static Message *messages_for(GhostSite *buffer, const int *counts) {
    Message *messages = NEW(Message, ranks_count());
    for (int r = 0; r < ranks_count(); r++) {
        messages[r] = (Message){r, buffer, (size_t)counts[r] * sizeof(GhostSite)};
        buffer += counts[r];
    }
    return messages;
}

void ghost_sites_find(GhostSites *ghosts, const Cells *cells, double range) {
    const int ranks = ranks_count(), hosts = cells->problem->cell_count;
    Bounds *bounds = share_bounds(cells);
    int *outgoing = NEW(int, ranks), *incoming = NEW(int, ranks);
    ghosts->count = 0;
    RESERVE(ghosts->all, ghosts->capacity, 1);
    for (int r = 0; r < ranks; r++) {
        const int64_t before = ghosts->count;
        for (int host = 0; host < hosts; host++)
            if (cells->owner[host] == r)
                add_ghosts(ghosts, cells, bounds, host, range);
        outgoing[r] = (int)(ghosts->count - before);
    }
    ranks_trade_counts(outgoing, incoming);
    GhostSites arrived = {0};
    for (int r = 0; r < ranks; r++)
        arrived.count += incoming[r];
    arrived.all = NEW(GhostSite, arrived.count);
    Message *sends = messages_for(ghosts->all, outgoing),
            *receives = messages_for(arrived.all, incoming);
    ranks_exchange(sends, ranks, receives, ranks);
    sort_by_host(&arrived, hosts, ghosts);
    FREE_ALL(bounds, outgoing, incoming, arrived.all, sends, receives);
}
