#include "forces/bond_forces.h"

#include "adhesion/kinetics.h"
#include "base/memory.h"
#include "membrane/moments.h"
#include "scene/bonds.h"

/* A frame has only the moments of each cell's load. Until the first step, a load that is linear in
 * the position x relative to the sites' mean is used instead:  f = F / N + S C^-1 x,  C = sum of x
 * x. */
static void load_from_moments(const AdhesiveCell *adhesive, const Frame *frame, Vec *load) {
    const LocalCell *local = adhesive->local;
    const int count = local->cell->sites.data, b = adhesive->index;
    const Moments moments = moments_unpack(frame->adhesion_force[b], frame->adhesion_normal[b],
                                           frame->adhesion_shear[b]);
    const Vec middle = vec_mean(local->position, count);
    Matrix covariance = {0};
    for (int i = 0; i < count; i++)
        matrix_add_outer(&covariance, 1, vec_sub(local->position[i], middle));
    const Matrix gradient = matrix_product(moments.stresslet, matrix_inverse_symmetric(covariance));
    for (int i = 0; i < count; i++)
        load[i] = vec_step(matrix_apply(gradient, vec_sub(local->position[i], middle)), 1.0 / count,
                           moments.force);
}

Adhesion *bond_forces_open(const Cells *cells, State *state, const WallMap *map, const Frame *start,
                           double seed) {
    if (problem_counts(cells->problem).of[PLACE_RECEPTOR] == 0)
        return NULL;
    Adhesion *adhesion = NEW(Adhesion, 1);
    *adhesion = adhesion_new(cells, state, map);
    for (const AdhesiveCell *adhesive = adhesion->all;
         start && adhesive < adhesion->all + adhesion->count; adhesive++)
        load_from_moments(adhesive, start, state->adhesion_load + adhesive->first_site);
    kinetics_adopt(state, seed);
    return adhesion;
}

void bond_forces_close(Adhesion *adhesion) {
    if (adhesion)
        adhesion_free(adhesion);
    free(adhesion);
}

/* Anchors move with a sliding wall of the box, at its velocity in the middle of the step. */
static void move_anchors(const Domain *domain, const State *state, double dt) {
    const double time = dt * domain_wall_factor(domain, state->time + dt / 2);
    for (int64_t r = 0; r < state->counts.of[PLACE_RECEPTOR]; r++)
        if (state->bond_injury[r] != NO_INJURY && state->bond_partner[r] == NO_PARTNER)
            state->bond_end[r] = vec_step(state->bond_end[r], time,
                                          injury_wall_velocity(domain, state->bond_end[r]));
}

/* Puts each bond's force on the corners of its receptor's triangle, and the opposite force on its
 * partner's site. */
static void find_loads(const Adhesion *adhesion) {
    const State *state = adhesion->state;
    for (const AdhesiveCell *adhesive = adhesion->all; adhesive < adhesion->all + adhesion->count;
         adhesive++) {
        Vec *load = state->adhesion_load + adhesive->first_site;
        CLEAR(load, adhesive->local->cell->sites.data);
        for (int k = 0, r = adhesive->first_receptor; k < adhesive->local->cell->receptors;
             k++, r++) {
            if (state->bond_injury[r] == NO_INJURY)
                continue;
            surface_point_add_force(load, adhesive->receptor_points[k], state->bond_force[r]);
            if (state->bond_partner[r] == NO_PARTNER)
                continue;
            Reaction *reaction = &adhesion->reaction[adhesion->slot[r]];
            reaction->force = vec_sub(reaction->force, state->bond_force[r]);
        }
    }
    adhesion_return_reactions(adhesion);
}

void bond_forces_apply(Adhesion *adhesion, double dt) {
    const Cells *cells = adhesion->cells;
    const AdhesiveCell *end = adhesion->all + adhesion->count;
    adhesion_fetch_partners(adhesion);
    for (const AdhesiveCell *adhesive = adhesion->all; adhesive < end; adhesive++)
        kinetics_step(adhesion, adhesive, dt);
    find_loads(adhesion);
    for (const AdhesiveCell *adhesive = adhesion->all; adhesive < end; adhesive++) {
        const Vec *load = adhesion->state->adhesion_load + adhesive->first_site;
        Vec *applied = cells->applied + cells_first_site(cells, adhesive->local);
        for (int i = 0; i < adhesive->local->cell->sites.data; i++)
            applied[i] = vec_add(applied[i], load[i]);
    }
    move_anchors(&cells->problem->domain, adhesion->state, dt);
}

static int nearby_body_of(const NearbyCells *nearby, int number) {
    for (int k = 0; k < nearby->body_count; k++)
        if (nearby->bodies[k].cell == &nearby->cells->problem->cells[number])
            return k;
    return NO_BODY;
}

/* A wall anchor is already at its position for the end of the step. Only a soft bond can reach a
 * cell that is not a nearby body; that partner is taken to move with the receptor's site. */
static Constraint constraint_of(const Adhesion *adhesion, const AdhesiveCell *adhesive,
                                int receptor, const NearbyCells *nearby) {
    const State *state = adhesion->state;
    const int r = adhesive->first_receptor + receptor;
    const Injury *injury = problem_chemistry(adhesion->cells->problem, state->bond_injury[r]);
    const bool to_wall = state->bond_partner[r] == NO_PARTNER;
    const SurfacePoint surface_point = adhesive->receptor_points[receptor];
    const Vec point = adhesive_cell_receptor(adhesive, receptor);
    Constraint self = {
        .is_bond = true,
        .length = adhesive_cell_reach(adhesive, injury, to_wall),
        .scale = injury_spring(injury),
        .own = {adhesive->local->index,
                3,
                {surface_point.corner[0], surface_point.corner[1], surface_point.corner[2]},
                surface_point.weight},
        .far = {NO_BODY},
        .area = 1,
        .span = vec_sub(state->bond_end[r], point),
        .direction = vec_unit(state->bond_force[r]),
        .given = state->bond_force[r],
        .load = vec_norm(state->bond_force[r]),
        .item = r};
    if (to_wall)
        return self;
    const SiteId name = adhesion->names[adhesion->slot[r]];
    self.span = adhesion_to_slot(adhesion, point, adhesion->slot[r]);
    self.far = (BodyPoint){nearby_body_of(nearby, name.cell), 1, {name.site}, vec(1, 0, 0)};
    if (self.far.body == NO_BODY)
        self.far_velocity = quad_vec(adhesive->local->motion[surface_point_site(surface_point)]);
    state->bond_end[r] = vec_add(point, self.span);
    return self;
}

void bond_forces_list(const Adhesion *adhesion, const NearbyCells *nearby, Constraints *list) {
    adhesion_fetch_partners(adhesion);
    for (const AdhesiveCell *adhesive = adhesion->all; adhesive < adhesion->all + adhesion->count;
         adhesive++)
        for (int k = 0; k < adhesive->local->cell->receptors; k++)
            if (adhesion->state->bond_injury[adhesive->first_receptor + k] != NO_INJURY)
                constraints_add(list, constraint_of(adhesion, adhesive, k, nearby));
}

void bond_forces_store(const Adhesion *adhesion, const Constraints *list) {
    const State *state = adhesion->state;
    for (const Constraint *c = list->all; c < list->all + list->count; c++)
        if (c->is_bond)
            state->bond_force[c->item] = vec_scale(c->load, c->direction);
    find_loads(adhesion);
}

void bond_forces_describe(const Adhesion *adhesion, Frame *frame) {
    bonds_to_frame(adhesion->state, frame);
    for (const AdhesiveCell *adhesive = adhesion->all; adhesive < adhesion->all + adhesion->count;
         adhesive++) {
        const LocalCell *local = adhesive->local;
        const Vec middle = vec_mean(local->position, local->cell->sites.data);
        Moments moments = {0};
        for (int i = 0; i < local->cell->sites.data; i++)
            moments_add(&moments, vec_sub(local->position[i], middle),
                        adhesion->state->adhesion_load[adhesive->first_site + i]);
        frame->adhesion_force[adhesive->index] = moments.force;
        moments_pack(&moments, &frame->adhesion_normal[adhesive->index],
                     &frame->adhesion_shear[adhesive->index]);
    }
}
