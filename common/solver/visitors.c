#include "solver/visitors.h"

#include "base/memory.h"
#include "base/team.h"
#include "membrane/shape.h"

double visitors_reach(const Cell *cell) {
    return 1.5 * sqrt(shape_area(cell) / cell->sites.data);
}

/* Every cell's box, on every rank. */
static Bounds *share_bounds(const Cells *cells) {
    Bounds *bounds = NEW(Bounds, cells->scene->cell_count);
    for (const Member *member = cells->members; member < cells->members + cells->count; member++)
        bounds[member->number] = bounds_of(member->base, member->cell->sites.data);
    team_sum((double *)bounds, 6 * cells->scene->cell_count);
    return bounds;
}

static void add_sites(Visitors *list, const Cells *cells, const Member *member, Vec shift, int host,
                      const Bounds *box, double margin) {
    const SiteMeasure *sites = cells->sites + cells_first_site(cells, member);
    const Vec low = vec_sub(box->low, vec(margin, margin, margin));
    const Vec high = vec_add(box->high, vec(margin, margin, margin));
    const double reach = visitors_reach(member->cell);
    RESERVE(list->all, list->capacity, list->count + member->cell->sites.data);
    for (int i = 0; i < member->cell->sites.data; i++) {
        const Vec p = vec_add(member->base[i], shift);
        if (p.x > low.x && p.x < high.x && p.y > low.y && p.y < high.y && p.z > low.z &&
            p.z < high.z)
            list->all[list->count++] = (Visitor){p, sites[i].normal, sites[i].area, reach, host};
    }
}

static void add_visitors(Visitors *list, const Cells *cells, const Bounds *bounds, int host,
                         double range) {
    const Scene *scene = cells->scene;
    for (const Member *member = cells->members; member < cells->members + cells->count; member++) {
        const double margin =
            hypot(range, fmax(visitors_reach(member->cell), visitors_reach(&scene->cells[host])));
        Vec shifts[MOST_IMAGES];
        const int images = domain_images_near(&scene->domain, &bounds[member->number],
                                              &bounds[host], margin, shifts);
        for (int i = 0; i < images; i++)
            if (member->number != host || vec_norm(shifts[i]) > 0)
                add_sites(list, cells, member, shifts[i], host, &bounds[host], margin);
    }
}

/* A counting sort, which keeps the order within a host. */
static void sort_by_host(const Visitors *from, int hosts, Visitors *to) {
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

static Message *messages_for(Visitor *buffer, const int *counts) {
    Message *messages = NEW(Message, team_size());
    for (int r = 0; r < team_size(); r++) {
        messages[r] = (Message){r, buffer, (size_t)counts[r] * sizeof(Visitor)};
        buffer += counts[r];
    }
    return messages;
}

void visitors_find(Visitors *visitors, const Cells *cells, double range) {
    const int ranks = team_size(), hosts = cells->scene->cell_count;
    Bounds *bounds = share_bounds(cells);
    int *outgoing = NEW(int, ranks), *incoming = NEW(int, ranks);
    visitors->count = 0;
    RESERVE(visitors->all, visitors->capacity, 1);
    for (int r = 0; r < ranks; r++) {
        const int64_t before = visitors->count;
        for (int host = 0; host < hosts; host++)
            if (cells->owner[host] == r)
                add_visitors(visitors, cells, bounds, host, range);
        outgoing[r] = (int)(visitors->count - before);
    }
    team_trade_counts(outgoing, incoming);
    Visitors arrived = {0};
    for (int r = 0; r < ranks; r++)
        arrived.count += incoming[r];
    arrived.all = NEW(Visitor, arrived.count);
    Message *sends = messages_for(visitors->all, outgoing),
            *receives = messages_for(arrived.all, incoming);
    team_exchange(sends, ranks, receives, ranks);
    sort_by_host(&arrived, hosts, visitors);
    FREE_ALL(bounds, outgoing, incoming, arrived.all, sends, receives);
}
