#include "adhesion/binders.h"

#include "adhesion/attraction.h"
#include "adhesion/receptors.h"
#include "base/memory.h"
#include "gaps/ghost_sites.h"
#include "kinds/kind.h"
#include "scene/bonds.h"

/* In µm. A coarse bond is this much longer than g0 and the real one, so that it reaches a cell
 * which passes at twice g0. */
static const double EXTRA_REACH = 0.2;

/* In µm: what a site may come nearer within a cycle, or be farther than its receptors. */
static const double MARGIN = 0.2;

Binders binders_new(const Cells *cells, State *state) {
    const int64_t *counts = state->counts.of;
    Binders self = {cells,
                    state,
                    boundaries_new(cells->problem),
                    0,
                    NEW(Binder, counts[PLACE_BINDER]),
                    NEW(int, cells->count),
                    NEW(Facing, counts[PLACE_BINDER_SITE]),
                    NEW(int, counts[PLACE_RECEPTOR])};
    Domain coarse = cells->problem->domain;
    coarse.spacing = domain_adhesion_spacing(&coarse);
    int sites = 0, receptors = 0;
    for (const Member *member = cells->members; member < cells->members + cells->count; member++) {
        const Cell *cell = member->cell;
        if (cell->receptors == 0)
            continue;
        self.of_member[member->index] = self.count;
        self.all[self.count] =
            (Binder){member,
                     receptors_spots(cell),
                     self.count,
                     sites,
                     receptors,
                     attraction_rest_gap(&coarse) / (cell_is_stiff(cell) ? 2 : 1),
                     attraction_rest_gap(&coarse)};
        self.count++;
        sites += cell->sites.data;
        receptors += cell->receptors;
    }
    return self;
}

static void free_slots(Binders *self) {
    site_halo_free(&self->halo);
    FREE_ALL(self->names, self->position, self->passes, self->reaction);
}

void binders_free(Binders *binders) {
    free_slots(binders);
    boundaries_free(&binders->boundaries);
    FREE_ALL(binders->all, binders->of_member, binders->facing, binders->slot);
}

double binders_reach(const Injury *injury) {
    return EXTRA_REACH + injury->length;
}

/* It first lets go of partners that have left the vessel. */
static int injury_holding(const Binders *self, const Binder *binder) {
    const State *state = self->state;
    int injury = NO_INJURY;
    for (int r = binder->first_receptor;
         r < binder->first_receptor + binder->member->cell->receptors; r++) {
        if (state->bond_partner[r] != NO_PARTNER &&
            problem_find_cell(self->cells->problem, state->bond_partner[r]) < 0)
            bonds_release(self->state, r);
        injury = state->bond_injury[r] > injury ? state->bond_injury[r] : injury;
    }
    return injury;
}

static void face_walls(const Binders *self, Binder *binder, double reach) {
    const Member *member = binder->member;
    Clearance clearance = {0};
    binder->is_near = false;
    for (int i = 0; i < member->cell->sites.data; i++) {
        Facing *facing = &self->facing[binder->first_site + i];
        facing->slot = NO_SLOT;
        facing->sees_wall =
            boundaries_next_is_near(&self->boundaries, &clearance, member->at_refresh[i],
                                    binder->wall_gap + reach, &facing->wall_normal);
        if (facing->sees_wall)
            facing->foot =
                vec_step(member->at_refresh[i], -clearance.distance, facing->wall_normal);
        binder->is_near |= facing->sees_wall;
    }
}

/* A name, and where to put its slot. */
typedef struct {
    SiteName name;
    int *slot;
} Wish;

typedef struct {
    Wish *all;
    int64_t count, capacity;
} Wishes;

static void wish_for(Wishes *wishes, SiteName name, int *slot) {
    RESERVE(wishes->all, wishes->capacity, wishes->count + 1);
    wishes->all[wishes->count].name = name;
    wishes->all[wishes->count++].slot = slot;
}

static void face_ghosts(const Binders *self, Binder *binder, const GhostList *ghosts, double range,
                        Wishes *wishes) {
    const Member *member = binder->member;
    Vec *points = NEW(Vec, ghosts->count);
    int *source = NEW(int, ghosts->count), count = 0;
    for (int g = 0; g < ghosts->count; g++)
        if (ghosts->all[g].mark != NO_INJURY && ghosts->all[g].cell != member->number) {
            points[count] = ghosts->all[g].position;
            source[count++] = g;
        }
    Nearest tree = nearest_build(points, count);
    for (int i = 0; count > 0 && i < member->cell->sites.data; i++) {
        const int found = nearest_find(&tree, member->at_refresh[i], &(double){range});
        if (found < 0)
            continue;
        const GhostSite *ghost = &ghosts->all[source[found]];
        Facing *facing = &self->facing[binder->first_site + i];
        facing->cell_normal = ghost->normal;
        facing->injury = ghost->mark;
        wish_for(wishes, (SiteName){ghost->cell, ghost->site}, &facing->slot);
        binder->is_near = true;
    }
    nearest_free(&tree);
    FREE_ALL(points, source);
}

/* Each platelet is marked with the injury that holds it. */
static void face_platelets(const Binders *self, double reach, Wishes *wishes) {
    const Cells *cells = self->cells;
    int *marks = NEW(int, cells->count);
    double range = 0;
    for (int m = 0; m < cells->count; m++) {
        const Cell *cell = cells->members[m].cell;
        marks[m] = cell->kind == KIND_PLATELET && cell->receptors > 0
                       ? self->state->held_by[self->of_member[m]]
                       : LEFT_OUT;
        if (marks[m] >= 0)
            range = self->all[self->of_member[m]].cell_gap + reach;
    }
    ranks_max(&range, 1);
    if (range > 0) {
        GhostSites ghosts = ghost_sites_find(cells, range, marks);
        for (int m = 0; m < cells->count; m++) {
            const GhostList *near = ghost_sites_near(&ghosts, m);
            if (near->count > 0)
                face_ghosts(self, &self->all[self->of_member[m]], near, range, wishes);
        }
        ghost_sites_free(&ghosts);
    }
    free(marks);
}

static int compare_wishes(const void *first, const void *second) {
    const SiteName a = ((const Wish *)first)->name, b = ((const Wish *)second)->name;
    return a.cell != b.cell ? a.cell - b.cell : a.site - b.site;
}

/* A site has one slot, so its reactions add up in the same order in a resumed run. */
static void make_slots(Binders *self, const Wishes *wishes) {
    qsort(wishes->all, (size_t)wishes->count, sizeof(Wish), compare_wishes);
    free_slots(self);
    self->names = NEW(SiteName, wishes->count);
    int count = 0;
    for (const Wish *wish = wishes->all; wish < wishes->all + wishes->count; wish++) {
        if (count == 0 || compare_wishes(wish - 1, wish) != 0)
            self->names[count++] = wish->name;
        *wish->slot = count - 1;
    }
    self->halo = site_halo_new(self->cells, self->names, count, sizeof(Reaction));
    self->position = NEW(Vec, count);
    self->passes = NEW(bool, count);
    self->reaction = NEW(Reaction, count);
}

void binders_look_around(Binders *binders, bool starts_cycle) {
    const Problem *problem = binders->cells->problem;
    const State *state = binders->state;
    double reach = 0;
    for (int k = 0; k < problem->injury_count; k++)
        reach = fmax(reach, binders_reach(&problem->injuries[k]) + MARGIN);
    for (Binder *binder = binders->all; binder < binders->all + binders->count; binder++) {
        const int injury = injury_holding(binders, binder);
        state->held_by[binder->index] = starts_cycle ? injury : state->held_by[binder->index];
        face_walls(binders, binder, reach);
    }
    Wishes wishes = {NEW(Wish, 1)};
    face_platelets(binders, reach, &wishes);
    for (int r = 0; r < state->counts.of[PLACE_RECEPTOR]; r++)
        if (state->bond_injury[r] != NO_INJURY && state->bond_partner[r] != NO_PARTNER)
            wish_for(
                &wishes,
                (SiteName){problem_find_cell(problem, state->bond_partner[r]), state->bond_site[r]},
                &binders->slot[r]);
    make_slots(binders, &wishes);
    free(wishes.all);
}

void binders_fetch(const Binders *binders) {
    site_halo_fetch(&binders->halo, binders->cells, binders->cells->position, binders->position);
    CLEAR(binders->reaction, binders->halo.count);
    if (binders->cells->problem->opening_count == 0)
        return;
    bool *passes = (void *)binders->halo.theirs;
    for (int64_t i = 0; i < binders->halo.asked_count; i++)
        passes[i] = binders->cells->passages[binders->halo.asked[i].cell].opening;
    site_halo_answer(&binders->halo, binders->passes, sizeof(bool));
}

void binders_return(const Binders *binders) {
    const State *state = binders->state;
    const Reaction *reactions =
        site_halo_return(&binders->halo, binders->reaction, sizeof(Reaction));
    for (int64_t i = 0; i < binders->halo.asked_count; i++) {
        const SiteName name = binders->halo.asked[i];
        const Binder *binder = &binders->all[binders->of_member[name.cell]];
        Vec *load = &state->adhesion_load[binder->first_site + name.site];
        *load = vec_add(*load, reactions[i].force);
        state->bonds_formed[binder->index] += reactions[i].formed;
    }
}
