#include "forces/creases.h"

#include "base/memory.h"
#include "base/numbers.h"

/* The length of the mean normal of a site's triangles below which the site is at a crease, and
 * below which two of its triangles may be folding together. */
static const double CREASED = 0.9, FOLDED = 0.8;

/* In spacings of the sites: the longest range of contact, which a site's neighbours stay beyond;
 * the search distance for gaps; and the gaps to its own cell and to another that mark a site. */
static const double LONGEST_RANGE = 0.12, REACH = 0.3, OWN_REACH = 0.7, OTHERS_REACH = 1;

/* As a fraction of the range: the floor on the gap that gives the first load, which bounds it. */
static const double LEAST_STARTING_GAP = 0.1;

static double site_area(const LocalCell *local) {
    return local->mesh.area / local->cell->sites.data;
}

static bool is_sharper(const LocalCell *local, int site, double threshold) {
    return local->mesh.normal[site][3] < (real)threshold * local->mesh.point[site][3];
}

void creases_mark_site(const Creases *creases, const LocalCell *local, int site, double gap,
                       bool is_self) {
    const int index = cells_first_site(creases->nearby->cells, local) + site;
    if (is_self)
        creases->marks.own[index] |= square(gap / OWN_REACH) < site_area(local);
    else if (is_sharper(local, site, CREASED))
        creases->marks.others[index] |= square(gap / OTHERS_REACH) < site_area(local);
}

/* The first load is the law's at this gap. Cells that an opening carries have no mutual contact. */
static Constraint constraint_at(const Creases *self, const FlatGap *at) {
    const Cells *cells = self->nearby->cells;
    const LocalCell *local = &cells->locals[at->own.body];
    const double range = fmin(self->law.range, LONGEST_RANGE * sqrt(site_area(local))),
                 x = clamp(at->gap / range, LEAST_STARTING_GAP, 1),
                 fraction =
                     contact_acts(&self->law, self->nearby, local, at->far.body) *
                     (at->far.body == at->own.body
                          ? 1
                          : cells_coupling(cells, local->index, local->position[at->own.site[0]]));
    return (Constraint){.length = range,
                        .scale = self->law.scale,
                        .own = at->own,
                        .far = at->far,
                        .far_velocity = vec(at->sliding, 0, 0),
                        .area = fraction * site_area(local) / 2,
                        .gap = at->gap,
                        .direction = at->away,
                        .load = self->law.scale * square(1 - x) / x,
                        .item = NO_ITEM};
}

/* A site that bears a force stays marked, so that no pair is dropped under load. */
void creases_add_forces(Creases *creases, double *energies) {
    const Marks marks = creases->marks;
    const Cells *cells = creases->nearby->cells;
    EACH_LOCAL_CELL(cells, local) {
        const int first = cells_first_site(cells, local);
        const bool acts = contact_acts(&creases->law, creases->nearby, local, local->index);
        for (int i = 0; i < local->cell->sites.data; i++) {
            const Vec force = creases->forces[first + i];
            const bool is_loaded = vec_dot(force, force) > 0;
            local->near_force[i] += quad_of(force, is_loaded);
            marks.own[first + i] =
                acts && (marks.own[first + i] || is_loaded || is_sharper(local, i, FOLDED));
            marks.others[first + i] = acts && (marks.others[first + i] || is_loaded);
        }
    }
    flat_gaps_find(creases->nearby, marks, REACH, &creases->gaps);
    CLEAR(marks.own, cells->site_count);
    CLEAR(marks.others, cells->site_count);
    for (int64_t k = 0; k < creases->gaps.count; k++) {
        const Constraint c = constraint_at(creases, &creases->gaps.all[k]);
        energies[c.own.body] += c.area * contact_energy(c.gap, c.length, c.scale);
    }
}

/* The forces that the fluid was given are cancelled per site, by constraints with only `given`. */
void creases_list(const Creases *creases, Constraints *list) {
    const Cells *cells = creases->nearby->cells;
    for (int64_t k = 0; k < creases->gaps.count; k++) {
        const Constraint c = constraint_at(creases, &creases->gaps.all[k]);
        if (c.area > 0)
            constraints_add(list, c);
    }
    EACH_LOCAL_CELL(cells, local)
        for (int i = 0; i < local->cell->sites.data; i++) {
            const Vec force = creases->forces[cells_first_site(cells, local) + i];
            if (vec_dot(force, force) > 0)
                constraints_add(list, (Constraint){.own = {local->index, 1, {i}, vec(1, 0, 0)},
                                                   .far = {NO_BODY},
                                                   .given = force,
                                                   .item = NO_ITEM});
        }
}

void creases_store(const Creases *creases, const Constraints *list) {
    const NearbyCells *nearby = creases->nearby;
    EACH_LOCAL_CELL(nearby->cells, local)
        CLEAR(local->near_force, local->cell->sites.data);
    for (const Constraint *c = list->all; c < list->all + list->count; c++)
        if (c->item == NO_ITEM && c->load > 0)
            constraint_add_force(c, nearby->bodies, vec_scale(c->area * c->load, c->direction), -1);
    nearby_cells_return_forces(nearby);
    EACH_LOCAL_CELL(nearby->cells, local)
        for (int i = 0; i < local->cell->sites.data; i++)
            creases->forces[cells_first_site(nearby->cells, local) + i] =
                quad_vec(local->near_force[i]);
}
