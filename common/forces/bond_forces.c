#include "forces/bond_forces.h"

#include "adhesion/kinetics.h"
#include "base/memory.h"
#include "membrane/moments.h"
#include "scene/bonds.h"

/* A frame has only the moments of each cell's load. Until the first step, a load that is linear in
 * the place x about the sites' mean stands in for it:  f = F / N + S C^-1 x,  C = sum of x x. */
static void recall_load(const Binder *binder, const Frame *frame, Vec *load) {
    const Member *member = binder->member;
    const int count = member->cell->sites.data, b = binder->index;
    const Moments moments = moments_unpack(frame->adhesion_force[b], frame->adhesion_normal[b],
                                           frame->adhesion_shear[b]);
    const Vec middle = vec_mean(member->position, count);
    Matrix spread = {0};
    for (int i = 0; i < count; i++)
        matrix_add_outer(&spread, 1, vec_sub(member->position[i], middle));
    const Matrix slope = matrix_product(moments.stresslet, matrix_inverse_symmetric(spread));
    for (int i = 0; i < count; i++)
        load[i] = vec_step(matrix_apply(slope, vec_sub(member->position[i], middle)), 1.0 / count,
                           moments.force);
}

Binders *bond_forces_open(const Cells *cells, State *state, const WallMap *map, const Frame *start,
                          double seed) {
    if (problem_counts(cells->problem).of[PLACE_RECEPTOR] == 0)
        return NULL;
    Binders *binders = NEW(Binders, 1);
    *binders = binders_new(cells, state, map);
    for (const Binder *binder = binders->all; start && binder < binders->all + binders->count;
         binder++)
        recall_load(binder, start, state->adhesion_load + binder->first_site);
    kinetics_adopt(state, seed);
    return binders;
}

void bond_forces_close(Binders *binders) {
    if (binders)
        binders_free(binders);
    free(binders);
}

/* Anchors go with a wall of the box that slides, at its speed in the middle of the step. */
static void carry_anchors(const Domain *domain, const State *state, double dt) {
    const double time = dt * domain_wall_share(domain, state->time + dt / 2);
    for (int64_t r = 0; r < state->counts.of[PLACE_RECEPTOR]; r++)
        if (state->bond_injury[r] != NO_INJURY && state->bond_partner[r] == NO_PARTNER)
            state->bond_end[r] = vec_step(state->bond_end[r], time,
                                          injury_wall_velocity(domain, state->bond_end[r]));
}

/* Each bond's force, on the corners of its receptor's triangle and on its partner's site. */
static void find_loads(const Binders *binders) {
    const State *state = binders->state;
    for (const Binder *binder = binders->all; binder < binders->all + binders->count; binder++) {
        Vec *load = state->adhesion_load + binder->first_site;
        CLEAR(load, binder->member->cell->sites.data);
        for (int k = 0, r = binder->first_receptor; k < binder->member->cell->receptors; k++, r++) {
            if (state->bond_injury[r] == NO_INJURY)
                continue;
            spot_share(load, binder->spots[k], state->bond_force[r]);
            if (state->bond_partner[r] == NO_PARTNER)
                continue;
            Reaction *reaction = &binders->reaction[binders->slot[r]];
            reaction->force = vec_sub(reaction->force, state->bond_force[r]);
        }
    }
    binders_return(binders);
}

void bond_forces_apply(Binders *binders, double dt) {
    const Cells *cells = binders->cells;
    const Binder *end = binders->all + binders->count;
    binders_fetch(binders);
    for (const Binder *binder = binders->all; binder < end; binder++)
        kinetics_step(binders, binder, dt);
    find_loads(binders);
    for (const Binder *binder = binders->all; binder < end; binder++) {
        const Vec *load = binders->state->adhesion_load + binder->first_site;
        Vec *applied = cells->applied + cells_first_site(cells, binder->member);
        for (int i = 0; i < binder->member->cell->sites.data; i++)
            applied[i] = vec_add(applied[i], load[i]);
    }
    carry_anchors(&cells->problem->domain, binders->state, dt);
}

static int host_of(const NearbyCells *nearby, int number) {
    for (int k = 0; k < nearby->host_count; k++)
        if (nearby->hosts[k].cell == &nearby->cells->problem->cells[number])
            return k;
    return NO_HOST;
}

/* An anchor is already where the step leaves it. Only a soft bond can reach to a cell that is not
 * among those nearby, and that one is taken to keep pace. */
static Constraint constraint_of(const Binders *binders, const Binder *binder, int receptor,
                                const NearbyCells *nearby) {
    const State *state = binders->state;
    const int r = binder->first_receptor + receptor;
    const Injury *injury = &binders->cells->problem->injuries[state->bond_injury[r]];
    const bool to_wall = state->bond_partner[r] == NO_PARTNER;
    const Spot spot = binder->spots[receptor];
    const Vec point = binder_receptor(binder, receptor);
    Constraint self = {.is_bond = true,
                       .length = binder_reach(binder, injury, to_wall),
                       .scale = injury_spring(injury),
                       .own = {binder->member->index,
                               3,
                               {spot.corner[0], spot.corner[1], spot.corner[2]},
                               spot.weight},
                       .far = {NO_HOST},
                       .area = 1,
                       .span = vec_sub(state->bond_end[r], point),
                       .direction = vec_unit(state->bond_force[r]),
                       .given = state->bond_force[r],
                       .load = vec_norm(state->bond_force[r]),
                       .item = r};
    if (to_wall)
        return self;
    const SiteName name = binders->names[binders->slot[r]];
    self.span = binders_to_slot(binders, point, binders->slot[r]);
    self.far = (End){host_of(nearby, name.cell), 1, {name.site}, vec(1, 0, 0)};
    self.far_velocity = quad_vec(binder->member->motion[spot_site(spot)]);
    state->bond_end[r] = vec_add(point, self.span);
    return self;
}

void bond_forces_list(const Binders *binders, const NearbyCells *nearby, Constraints *list) {
    binders_fetch(binders);
    for (const Binder *binder = binders->all; binder < binders->all + binders->count; binder++)
        for (int k = 0; k < binder->member->cell->receptors; k++)
            if (binders->state->bond_injury[binder->first_receptor + k] != NO_INJURY)
                constraints_add(list, constraint_of(binders, binder, k, nearby));
}

void bond_forces_keep(const Binders *binders, const Constraints *list) {
    const State *state = binders->state;
    for (const Constraint *c = list->all; c < list->all + list->count; c++)
        if (c->is_bond)
            state->bond_force[c->item] = vec_scale(c->load, c->direction);
    find_loads(binders);
}

void bond_forces_describe(const Binders *binders, Frame *frame) {
    bonds_to_frame(binders->state, frame);
    for (const Binder *binder = binders->all; binder < binders->all + binders->count; binder++) {
        const Member *member = binder->member;
        const Vec middle = vec_mean(member->position, member->cell->sites.data);
        Moments moments = {0};
        for (int i = 0; i < member->cell->sites.data; i++)
            moments_add(&moments, vec_sub(member->position[i], middle),
                        binders->state->adhesion_load[binder->first_site + i]);
        frame->adhesion_force[binder->index] = moments.force;
        moments_pack(&moments, &frame->adhesion_normal[binder->index],
                     &frame->adhesion_shear[binder->index]);
    }
}
