/* The bonds of receptors, to an injured wall and between platelets. adhesion/kinetics.h makes and
 * breaks them, and adhesion/tethers.h has their forces. A wall takes its share directly, not
 * through the fluid. */
#include "scene/bonds.h"

#include "adhesion/footprint.h"
#include "adhesion/kinetics.h"
#include "adhesion/tethers.h"
#include "base/memory.h"
#include "forces/force.h"
#include "membrane/moments.h"

typedef struct {
    Binders binders;
    double dt;
    Vec *couples, *cushion; /* work space, for each binder and for each of their sites */
} Bonds;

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

static void *open_bonds(const Bodies *bodies) {
    if (problem_counts(bodies->problem).of[PLACE_RECEPTOR] == 0)
        return NULL;
    Bonds *self = NEW(Bonds, 1);
    self->binders = binders_new(bodies->cells, bodies->state);
    self->couples = NEW(Vec, self->binders.count);
    self->cushion = NEW(Vec, bodies->state->counts.of[PLACE_BINDER_SITE]);
    for (const Binder *binder = self->binders.all;
         bodies->start && binder < self->binders.all + self->binders.count; binder++)
        recall_load(binder, bodies->start, bodies->state->adhesion_load + binder->first_site);
    kinetics_adopt(bodies->state, bodies->method->seed);
    return self;
}

static void close_bonds(void *own) {
    Bonds *self = own;
    binders_free(&self->binders);
    FREE_ALL(self->couples, self->cushion, self);
}

static void tune(void *own, double dt) {
    ((Bonds *)own)->dt = dt;
}

static void refresh(void *own, bool starts_cycle) {
    binders_look_around(&((Bonds *)own)->binders, starts_cycle);
}

/* Anchors go with a wall of the box that slides, at its speed in the middle of the step. */
static void carry_anchors(const Domain *domain, const State *state, double dt) {
    const double time = dt * domain_wall_share(domain, state->time + dt / 2);
    for (int64_t r = 0; r < state->counts.of[PLACE_RECEPTOR]; r++)
        if (state->bond_injury[r] != NO_INJURY && state->bond_partner[r] == NO_PARTNER)
            state->bond_end[r] = vec_step(state->bond_end[r], time,
                                          injury_wall_velocity(domain, state->bond_end[r]));
}

static void apply(void *own, double dt) {
    const Bonds *self = own;
    const Binders *binders = &self->binders;
    const Cells *cells = binders->cells;
    const State *state = binders->state;
    const Binder *end = binders->all + binders->count;
    binders_fetch(binders);
    for (const Binder *binder = binders->all; binder < end; binder++) {
        CLEAR(state->adhesion_load + binder->first_site, binder->member->cell->sites.data);
        kinetics_step(binders, binder, dt);
        tethers_pull(binders, binder, self->dt);
        self->couples[binder->index] =
            tethers_cushion(binders, binder, self->dt, self->cushion + binder->first_site);
    }
    binders_return(binders);
    for (const Binder *binder = binders->all; binder < end; binder++) {
        Vec *load = state->adhesion_load + binder->first_site,
            *applied = cells->applied + cells_first_site(cells, binder->member);
        footprint_spread(&cells->problem->domain, binder->member, self->couples[binder->index],
                         load);
        for (int i = 0; i < binder->member->cell->sites.data; i++) {
            load[i] = vec_add(load[i], self->cushion[binder->first_site + i]);
            applied[i] = vec_add(applied[i], load[i]);
        }
    }
    carry_anchors(&cells->problem->domain, state, dt);
}

static void describe(void *own, Frame *frame) {
    const Binders *binders = &((const Bonds *)own)->binders;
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

EVERY_FIELD
const Force BONDS_FORCE = {
    NULL,
    open_bonds,
    close_bonds,
    {.tune = tune, .refresh = refresh, .apply = apply, .describe = describe}};
