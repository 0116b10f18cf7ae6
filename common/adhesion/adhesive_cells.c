#include "adhesion/adhesive_cells.h"

#include "adhesion/receptors.h"
#include "base/memory.h"
#include "gaps/ghost_sites.h"
#include "models/shape.h"
#include "scene/bonds.h"

/* In µm: allows for a site's approach within a cycle, and for receptors that are nearer than it. */
static const double MARGIN = 0.3;

/* Limits on the step: as a fraction of an unloaded bond's lifetime, and in µm that the shear
 * carries a cell's surface. */
static const double MOST_OF_LIFETIME = 0.02, MOST_TRAVEL = 0.03;

double adhesion_reach(const Problem *problem) {
    double reach = 0;
    const Injury *k;
    for (int i = 0; (k = problem_chemistry_at(problem, i)); i++)
        reach = fmax(reach, k->reach + injury_rest_gap(k) + MARGIN);
    return reach;
}

Adhesion adhesion_new(const Cells *cells, State *state, const WallMap *map) {
    const int64_t *counts = state->counts.of;
    Adhesion self = {cells,
                     state,
                     map,
                     adhesion_reach(cells->problem),
                     0,
                     NEW(AdhesiveCell, counts[PLACE_ADHESIVE_CELL]),
                     NEW(int, cells->count),
                     NEW(BindingTargets, counts[PLACE_ADHESIVE_SITE]),
                     NEW(int, counts[PLACE_RECEPTOR])};
    int sites = 0, receptors = 0;
    EACH_LOCAL_CELL(cells, local) {
        const Cell *cell = local->cell;
        if (cell->receptors == 0)
            continue;
        self.of_local[local->index] = self.count;
        self.all[self.count] = (AdhesiveCell){local,      receptors_points(cell),
                                              self.count, sites,
                                              receptors,  receptors_firm(cells->problem, cell)};
        self.count++;
        sites += cell->sites.data;
        receptors += cell->receptors;
    }
    return self;
}

static void free_slots(Adhesion *self) {
    site_halo_free(&self->halo);
    FREE_ALL(self->names, self->position, self->partners, self->reaction);
}

void adhesion_free(Adhesion *adhesion) {
    free_slots(adhesion);
    FREE_ALL(adhesion->all, adhesion->of_local, adhesion->targets, adhesion->slot);
}

static double wall_rest_gap(const AdhesiveCell *adhesive, const Injury *injury) {
    return (cell_is_stiff(adhesive->local->cell) ? 1 : 2) * injury_rest_gap(injury);
}

double adhesive_cell_reach(const AdhesiveCell *adhesive, const Injury *injury, bool to_wall) {
    const Cell *cell = adhesive->local->cell;
    const double rest_gap = injury_rest_gap(injury);
    return to_wall ? injury->reach - rest_gap + wall_rest_gap(adhesive, injury)
                   : hypot(injury->reach + rest_gap,
                           sqrt(shape_area(cell) / (M_PI * cell->sites.data)));
}

double adhesion_longest_step(const Problem *problem, double shear_rate) {
    double rate = 0;
    const Injury *injury;
    for (int i = 0; (injury = problem_chemistry_at(problem, i)); i++)
        for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++)
            if (cell->motion != MOTION_FIXED && injury->on_rate > 0 &&
                receptors_for(injury, cell) > 0)
                rate = fmax(rate, fmax(injury_off_rate(injury, 0) / MOST_OF_LIFETIME,
                                       shear_rate * cell->radius / MOST_TRAVEL));
    return 1 / rate;
}

/* Returns the newest injury that the cell has a bond of, or NO_INJURY. It first releases bonds
 * whose partners have left the vessel. */
static int injury_holding(const Adhesion *self, const AdhesiveCell *adhesive) {
    const State *state = self->state;
    int injury = NO_INJURY;
    for (int r = adhesive->first_receptor;
         r < adhesive->first_receptor + adhesive->local->cell->receptors; r++) {
        if (state->bond_partner[r] != NO_PARTNER &&
            problem_find_cell(self->cells->problem, state->bond_partner[r]) < 0)
            bonds_release(self->state, r);
        injury = state->bond_injury[r] > injury ? state->bond_injury[r] : injury;
    }
    return injury;
}

static void find_wall_targets(const Adhesion *self, AdhesiveCell *adhesive) {
    const LocalCell *local = adhesive->local;
    adhesive->is_near = false;
    for (int i = 0; i < local->cell->sites.data; i++) {
        BindingTargets *targets = &self->targets[adhesive->first_site + i];
        targets->slot = NO_SLOT;
        targets->sees_wall = wall_map_nearest(self->map, local->at_refresh[i]).gap < self->reach;
        adhesive->is_near |= targets->sees_wall;
    }
}

/* A site, and where to store the index of its slot. */
typedef struct {
    SiteId name;
    int *slot;
} SlotRequest;

typedef struct {
    SlotRequest *all;
    int64_t count, capacity;
} SlotRequests;

static void request_slot(SlotRequests *requests, SiteId name, int *slot) {
    RESERVE(requests->all, requests->capacity, requests->count + 1);
    requests->all[requests->count].name = name;
    requests->all[requests->count++].slot = slot;
}

static void target_nearest_ghosts(const Adhesion *self, AdhesiveCell *adhesive,
                                  const GhostList *ghosts, double range, SlotRequests *requests) {
    const LocalCell *local = adhesive->local;
    Vec *points = NEW(Vec, ghosts->count);
    int *source = NEW(int, ghosts->count), count = 0;
    for (int g = 0; g < ghosts->count; g++)
        if (ghosts->all[g].mark != NO_INJURY && ghosts->all[g].cell != local->number) {
            points[count] = ghosts->all[g].position;
            source[count++] = g;
        }
    Nearest tree = nearest_build(points, count);
    for (int i = 0; count > 0 && i < local->cell->sites.data; i++) {
        const int found = nearest_find(&tree, local->at_refresh[i], &(double){range});
        if (found < 0)
            continue;
        const GhostSite *ghost = &ghosts->all[source[found]];
        BindingTargets *targets = &self->targets[adhesive->first_site + i];
        targets->injury = ghost->mark;
        request_slot(requests, (SiteId){ghost->cell, ghost->site}, &targets->slot);
        adhesive->is_near = true;
    }
    nearest_free(&tree);
    FREE_ALL(points, source);
}

/* The injury whose chemistry lets other platelets bind to one; or FIRM_BOND if only that bond can,
 * or NO_INJURY. A platelet that firm bonds hold counts as held by the newest injury. */
static int mark_of(const Problem *problem, int held_by) {
    const int injury = held_by == FIRM_BOND ? problem_platelet_injury(problem) : held_by;
    return injury == NO_INJURY && problem->activates ? FIRM_BOND : injury;
}

static void find_platelet_targets(const Adhesion *self, SlotRequests *requests) {
    const Cells *cells = self->cells;
    int *marks = NEW(int, cells->count);
    double range = 0;
    for (int m = 0; m < cells->count; m++) {
        const Cell *cell = cells->locals[m].cell;
        marks[m] = cell->kind == KIND_PLATELET && cell->receptors > 0
                       ? mark_of(cells->problem, self->state->held_by[self->of_local[m]])
                       : LEFT_OUT;
        if (marks[m] >= 0)
            range = self->reach;
    }
    ranks_max(&range, 1);
    if (range > 0) {
        GhostSites ghosts = ghost_sites_find(cells, range, marks);
        for (int m = 0; m < cells->count; m++) {
            const GhostList *near = ghost_sites_near(&ghosts, m);
            if (near->count > 0)
                target_nearest_ghosts(self, &self->all[self->of_local[m]], near, range, requests);
        }
        ghost_sites_free(&ghosts);
    }
    free(marks);
}

static int compare_requests(const void *first, const void *second) {
    const SiteId a = ((const SlotRequest *)first)->name, b = ((const SlotRequest *)second)->name;
    return a.cell != b.cell ? a.cell - b.cell : a.site - b.site;
}

/* A site has one slot, so its reactions add up in the same order in a resumed run. */
static void make_slots(Adhesion *self, const SlotRequests *requests) {
    qsort(requests->all, (size_t)requests->count, sizeof(SlotRequest), compare_requests);
    free_slots(self);
    self->names = NEW(SiteId, requests->count);
    int count = 0;
    for (const SlotRequest *request = requests->all; request < requests->all + requests->count;
         request++) {
        if (count == 0 || compare_requests(request - 1, request) != 0)
            self->names[count++] = request->name;
        *request->slot = count - 1;
    }
    self->halo = site_halo_new(self->cells, self->names, count, sizeof(Reaction));
    self->position = NEW(Vec, count);
    self->partners = NEW(Partner, count);
    self->reaction = NEW(Reaction, count);
}

void adhesion_refresh(Adhesion *adhesion, bool starts_cycle) {
    const Problem *problem = adhesion->cells->problem;
    const State *state = adhesion->state;
    for (AdhesiveCell *adhesive = adhesion->all; adhesive < adhesion->all + adhesion->count;
         adhesive++) {
        const int injury = injury_holding(adhesion, adhesive);
        state->held_by[adhesive->index] = starts_cycle ? injury : state->held_by[adhesive->index];
        const int held_by = state->held_by[adhesive->index];
        adhesive->local->is_bound = held_by != NO_INJURY;
        adhesive->local->rest_gap =
            held_by == NO_INJURY ? 0 : wall_rest_gap(adhesive, problem_chemistry(problem, held_by));
        find_wall_targets(adhesion, adhesive);
    }
    SlotRequests requests = {NEW(SlotRequest, 1)};
    find_platelet_targets(adhesion, &requests);
    for (int r = 0; r < state->counts.of[PLACE_RECEPTOR]; r++)
        if (state->bond_injury[r] != NO_INJURY && state->bond_partner[r] != NO_PARTNER)
            request_slot(
                &requests,
                (SiteId){problem_find_cell(problem, state->bond_partner[r]), state->bond_site[r]},
                &adhesion->slot[r]);
    make_slots(adhesion, &requests);
    free(requests.all);
}

void adhesion_fetch_partners(const Adhesion *adhesion) {
    site_halo_fetch(&adhesion->halo, adhesion->cells, adhesion->cells->position,
                    adhesion->position);
    CLEAR(adhesion->reaction, adhesion->halo.count);
    const Cells *cells = adhesion->cells;
    if (cells->problem->opening_count == 0 && !cells->problem->activates)
        return;
    Partner *partners = (void *)adhesion->halo.theirs;
    for (int64_t i = 0; i < adhesion->halo.asked_count; i++) {
        const int m = adhesion->halo.asked[i].cell;
        partners[i] = (Partner){adhesion->state->activation[m], cells->passages[m].opening != NULL};
    }
    site_halo_answer(&adhesion->halo, adhesion->partners, sizeof(Partner));
}

void adhesion_return_reactions(const Adhesion *adhesion) {
    const State *state = adhesion->state;
    const Reaction *reactions =
        site_halo_return(&adhesion->halo, adhesion->reaction, sizeof(Reaction));
    for (int64_t i = 0; i < adhesion->halo.asked_count; i++) {
        const SiteId name = adhesion->halo.asked[i];
        const AdhesiveCell *adhesive = &adhesion->all[adhesion->of_local[name.cell]];
        Vec *load = &state->adhesion_load[adhesive->first_site + name.site];
        *load = vec_add(*load, reactions[i].force);
        state->bonds_formed[adhesive->index] += reactions[i].formed;
    }
}
