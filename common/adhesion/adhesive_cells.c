#include "adhesion/adhesive_cells.h"

#include "adhesion/receptors.h"
#include "base/memory.h"
#include "gaps/ghost_sites.h"
#include "models/shape.h"
#include "scene/bonds.h"

/* In µm: what a site may come nearer within a cycle, or be farther than its receptors. */
static const double MARGIN = 0.3;

/* A step is within this share of an unloaded bond's life, and the shear takes a cell's surface at
 * most so many µm in it. */
static const double MOST_OF_LIFE = 0.02, MOST_TRAVEL = 0.03;

double binders_reach(const Problem *problem) {
    double reach = 0;
    for (const Injury *k = problem->injuries; k < problem->injuries + problem->injury_count; k++)
        reach = fmax(reach, k->reach + injury_rest_gap(k) + MARGIN);
    return reach;
}

Binders binders_new(const Cells *cells, State *state, const WallMap *map) {
    const int64_t *counts = state->counts.of;
    Binders self = {cells,
                    state,
                    map,
                    binders_reach(cells->problem),
                    0,
                    NEW(Binder, counts[PLACE_BINDER]),
                    NEW(int, cells->count),
                    NEW(Facing, counts[PLACE_BINDER_SITE]),
                    NEW(int, counts[PLACE_RECEPTOR])};
    int sites = 0, receptors = 0;
    EACH_MEMBER(cells, member) {
        const Cell *cell = member->cell;
        if (cell->receptors == 0)
            continue;
        self.of_member[member->index] = self.count;
        self.all[self.count] =
            (Binder){member, receptors_spots(cell), self.count, sites, receptors};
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
    FREE_ALL(binders->all, binders->of_member, binders->facing, binders->slot);
}

static double wall_gap_of(const Binder *binder, const Injury *injury) {
    return (cell_is_stiff(binder->member->cell) ? 1 : 2) * injury_rest_gap(injury);
}

double binder_reach(const Binder *binder, const Injury *injury, bool to_wall) {
    const Cell *cell = binder->member->cell;
    const double rest_gap = injury_rest_gap(injury);
    return to_wall ? injury->reach - rest_gap + wall_gap_of(binder, injury)
                   : hypot(injury->reach + rest_gap,
                           sqrt(shape_area(cell) / (M_PI * cell->sites.data)));
}

double binders_longest_step(const Problem *problem, double shear_rate) {
    double rate = 0;
    for (const Injury *injury = problem->injuries;
         injury < problem->injuries + problem->injury_count; injury++)
        for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++)
            if (cell->motion != MOTION_FIXED && injury->on_rate > 0 &&
                receptors_for(injury, cell) > 0)
                rate = fmax(rate, fmax(injury_off_rate(injury, 0) / MOST_OF_LIFE,
                                       shear_rate * cell->radius / MOST_TRAVEL));
    return 1 / rate;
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

static void face_walls(const Binders *self, Binder *binder) {
    const Member *member = binder->member;
    binder->is_near = false;
    for (int i = 0; i < member->cell->sites.data; i++) {
        Facing *facing = &self->facing[binder->first_site + i];
        facing->slot = NO_SLOT;
        facing->sees_wall = wall_map_nearest(self->map, member->at_refresh[i]).gap < self->reach;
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
        facing->injury = ghost->mark;
        wish_for(wishes, (SiteName){ghost->cell, ghost->site}, &facing->slot);
        binder->is_near = true;
    }
    nearest_free(&tree);
    FREE_ALL(points, source);
}

/* Each platelet is marked with the injury that holds it. */
static void face_platelets(const Binders *self, Wishes *wishes) {
    const Cells *cells = self->cells;
    int *marks = NEW(int, cells->count);
    double range = 0;
    for (int m = 0; m < cells->count; m++) {
        const Cell *cell = cells->members[m].cell;
        marks[m] = cell->kind == KIND_PLATELET && cell->receptors > 0
                       ? self->state->held_by[self->of_member[m]]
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
    for (Binder *binder = binders->all; binder < binders->all + binders->count; binder++) {
        const int injury = injury_holding(binders, binder);
        state->held_by[binder->index] = starts_cycle ? injury : state->held_by[binder->index];
        const int held_by = state->held_by[binder->index];
        binder->member->is_bound = held_by != NO_INJURY;
        binder->member->rest_gap =
            held_by == NO_INJURY ? 0 : wall_gap_of(binder, &problem->injuries[held_by]);
        face_walls(binders, binder);
    }
    Wishes wishes = {NEW(Wish, 1)};
    face_platelets(binders, &wishes);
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
