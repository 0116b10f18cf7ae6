#include "forces/creases.h"

#include "base/memory.h"
#include "base/numbers.h"

/* A site is at a crease if the mean normal of its triangles is shorter than this. */
static const double CREASED = 0.9;

/* In the sites' spacings: the longest range, which a site's own neighbours stay beyond; how far
 * gaps are looked for; and the gap of a curved surface to itself below which they are. */
static const double LONGEST_RANGE = 0.12, REACH = 0.3, OWN_REACH = 0.7;

static double site_area(const Member *member) {
    return member->sheet.area / member->cell->sites.data;
}

void creases_meet_own(const Creases *creases, const Member *member, int site, double gap) {
    creases->marked[cells_first_site(creases->nearby->cells, member) + site] |=
        gap * gap < OWN_REACH * OWN_REACH * site_area(member);
}

/* It starts from the load of its gap. Cells that an opening carries do not feel each other. */
static Constraint constraint_at(const Creases *self, const FlatGap *at) {
    const Cells *cells = self->nearby->cells;
    const Member *member = &cells->members[at->own.host];
    const double range = fmin(self->law.range, LONGEST_RANGE * sqrt(site_area(member))),
                 x = clamp(at->gap / range, 0.1, 1),
                 share = contact_acts(&self->law, self->nearby, member, at->far.host) *
                         (at->far.host == at->own.host
                              ? 1
                              : cells_coupling(cells, member->index,
                                               member->position[at->own.site[0]]));
    return (Constraint){.length = range,
                        .scale = self->law.scale,
                        .own = at->own,
                        .far = at->far,
                        .area = share * site_area(member) / 2,
                        .gap = at->gap,
                        .direction = at->away,
                        .load = self->law.scale * square(1 - x) / x,
                        .item = NO_ITEM};
}

/* A site that bears a force stays marked, so that no pair is dropped under load. */
void creases_push(Creases *creases, double *energies) {
    const Cells *cells = creases->nearby->cells;
    EACH_MEMBER(cells, member) {
        const int first = cells_first_site(cells, member);
        for (int i = 0; i < member->cell->sites.data; i++) {
            const Vec force = creases->forces[first + i];
            const bool is_loaded = vec_dot(force, force) > 0;
            member->pushed[i] += quad_of(force, is_loaded);
            creases->marked[first + i] |=
                is_loaded || member->sheet.normal[i][3] < (real)CREASED * member->sheet.point[i][3];
        }
    }
    flat_gaps_find(creases->nearby, creases->marked, REACH, &creases->gaps);
    CLEAR(creases->marked, cells->site_count);
    for (int64_t k = 0; k < creases->gaps.count; k++) {
        const Constraint c = constraint_at(creases, &creases->gaps.all[k]);
        energies[c.own.host] += c.area * contact_energy(c.gap, c.length, c.scale);
    }
}

/* What the fluid has had is taken back site by site. */
void creases_list(const Creases *creases, Constraints *list) {
    const Cells *cells = creases->nearby->cells;
    for (int64_t k = 0; k < creases->gaps.count; k++) {
        const Constraint c = constraint_at(creases, &creases->gaps.all[k]);
        if (c.area > 0)
            constraints_add(list, c);
    }
    EACH_MEMBER(cells, member)
        for (int i = 0; i < member->cell->sites.data; i++) {
            const Vec force = creases->forces[cells_first_site(cells, member) + i];
            if (vec_dot(force, force) > 0)
                constraints_add(list, (Constraint){.own = {member->index, 1, {i}, vec(1, 0, 0)},
                                                   .far = {NO_HOST},
                                                   .given = force,
                                                   .item = NO_ITEM});
        }
}

void creases_keep(const Creases *creases, const Constraints *list) {
    const NearbyCells *nearby = creases->nearby;
    EACH_MEMBER(nearby->cells, member)
        CLEAR(member->pushed, member->cell->sites.data);
    for (const Constraint *c = list->all; c < list->all + list->count; c++)
        if (c->item == NO_ITEM && c->load > 0)
            constraint_push(c, nearby->hosts, vec_scale(c->area * c->load, c->direction), -1);
    nearby_cells_return_pushes(nearby);
    EACH_MEMBER(nearby->cells, member)
        for (int i = 0; i < member->cell->sites.data; i++)
            creases->forces[cells_first_site(nearby->cells, member) + i] =
                quad_vec(member->pushed[i]);
}
