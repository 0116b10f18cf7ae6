#include "gaps/ghost_sites.h"

#include "base/memory.h"
#include "models/shape.h"
#include "parallel/ranks.h"

/* In spacings of the sites, so that each site finds about seven others. */
static const double REACH = 1.5;

double ghost_sites_reach(const Cell *cell) {
    return REACH * sqrt(shape_area(cell) / cell->sites.data);
}

/* A pair of cells needs the larger of their margins, so boxes grown by these miss no pair. */
static double margin_of(const Cell *cell, double range) {
    return hypot(range, ghost_sites_reach(cell));
}

/* The local cells' bounding boxes, grown by their margins. The caller frees the result. */
static CellBox *local_boxes(const Cells *cells, double range) {
    CellBox *boxes = NEW(CellBox, cells->count);
    for (const LocalCell *local = cells->locals; local < cells->locals + cells->count; local++)
        boxes[local->index] =
            (CellBox){bounds_grown(bounds_of(local->at_refresh, local->cell->sites.data),
                                   margin_of(local->cell, range)),
                      local->number, ranks_this(), local->index};
    return boxes;
}

static void add_sites(GhostList *list, const GhostSites *self, const LocalCell *local, Vec shift,
                      int target, const Bounds *box) {
    const Cells *cells = self->cells;
    const int first = cells_first_site(cells, local);
    const int mark = self->marks ? self->marks[local->index] : 0;
    const int layer = domain_layers_in(&cells->problem->domain, shift);
    const Vec low = box->low, high = box->high;
    const double reach = ghost_sites_reach(local->cell);
    RESERVE(list->all, list->capacity, list->count + local->cell->sites.data);
    for (int i = 0; i < local->cell->sites.data; i++) {
        const Vec p = vec_add(local->at_refresh[i], shift);
        if (p.x > low.x && p.x < high.x && p.y > low.y && p.y < high.y && p.z > low.z &&
            p.z < high.z)
            list->all[list->count++] = (GhostSite){p,
                                                   cells->normal[first + i],
                                                   cells->area[first + i],
                                                   reach,
                                                   target,
                                                   local->number,
                                                   i,
                                                   mark,
                                                   layer};
    }
}

static void add_ghosts(GhostList *list, const GhostSites *self, const Neighbour *pair) {
    const Cells *cells = self->cells;
    const CellBox *source = &self->boxes[pair->index], *target = &pair->other;
    const double range = self->range;
    const LocalCell *local = &cells->locals[source->index];
    const double source_margin = margin_of(local->cell, range),
                 target_margin = margin_of(&cells->problem->cells[target->number], range);
    const Bounds sites = bounds_grown(source->bounds, -source_margin),
                 box = bounds_grown(target->bounds, fmax(source_margin - target_margin, 0));
    Vec shifts[MOST_IMAGES];
    const Domain domain = cells_domain_at_refresh(cells);
    const int images = domain_images_near(&domain, &sites, &box, 0, shifts);
    for (int i = 0; i < images; i++)
        if (source->number != target->number || vec_norm(shifts[i]) > 0)
            add_sites(list, self, local, shifts[i], target->index, &box);
}

/* A counting sort, which keeps the order of each target's sites. */
static void sort_by_target(const GhostList *from, int targets, GhostList *to) {
    int64_t *start = NEW(int64_t, targets + 1);
    for (int64_t i = 0; i < from->count; i++)
        start[from->all[i].target + 1]++;
    for (int h = 0; h < targets; h++)
        start[h + 1] += start[h];
    RESERVE(to->all, to->capacity, from->count);
    to->count = from->count;
    for (int64_t i = 0; i < from->count; i++)
        to->all[start[from->all[i].target]++] = from->all[i];
    free(start);
}

static Neighbours find_pairs(const GhostSites *self) {
    CellBox *chosen = NEW(CellBox, self->cells->count);
    int count = 0;
    for (int m = 0; m < self->cells->count; m++)
        if (!self->marks || self->marks[m] != LEFT_OUT)
            chosen[count++] = self->boxes[m];
    const Domain domain = cells_domain_at_refresh(self->cells);
    const Neighbours pairs = neighbours_find(&domain, chosen, count);
    free(chosen);
    return pairs;
}

GhostSites ghost_sites_find(const Cells *cells, double range, const int *marks) {
    GhostSites self = {cells, range, marks, local_boxes(cells, range)};
    self.pairs = find_pairs(&self);
    int *outgoing = NEW(int, ranks_count()), *incoming = NEW(int, ranks_count());
    GhostList arrived = {0}, *leaving = &self.arrived;
    RESERVE(leaving->all, leaving->capacity, 1);
    for (const Neighbour *pair = self.pairs.all; pair < self.pairs.all + self.pairs.count; pair++) {
        const int64_t before = leaving->count;
        if (pair->other.rank != ranks_this())
            add_ghosts(leaving, &self, pair);
        outgoing[pair->other.rank] += (int)(leaving->count - before);
        self.next_pair += pair->other.rank < ranks_this();
    }
    arrived.all =
        ranks_all_to_all(leaving->all, outgoing, sizeof(GhostSite), incoming, &arrived.count);
    sort_by_target(&arrived, cells->count, &self.arrived);
    FREE_ALL(outgoing, incoming, arrived.all);
    return self;
}

void ghost_sites_free(GhostSites *ghosts) {
    FREE_ALL(ghosts->boxes, ghosts->pairs.all, ghosts->arrived.all, ghosts->near.all);
}

const GhostList *ghost_sites_near(GhostSites *ghosts, int target) {
    GhostList *near = &ghosts->near;
    const GhostSite *first = ghosts->arrived.all + ghosts->next_arrived;
    for (near->count = 0;
         ghosts->next_arrived < ghosts->arrived.count && first[near->count].target == target;
         ghosts->next_arrived++)
        near->count++;
    RESERVE(near->all, near->capacity, near->count);
    COPY(near->all, first, near->count);
    for (; ghosts->next_pair < ghosts->pairs.count; ghosts->next_pair++) {
        const Neighbour *pair = &ghosts->pairs.all[ghosts->next_pair];
        if (pair->other.rank != ranks_this() || pair->other.index != target)
            break;
        add_ghosts(near, ghosts, pair);
    }
    return near;
}
