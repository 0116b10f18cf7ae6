#include "adhesion/kinetics.h"

#include <float.h>

#include "adhesion/receptors.h"
#include "base/memory.h"
#include "base/random.h"
#include "scene/bonds.h"

void kinetics_adopt(State *state, double seed) {
    if (state->seed != seed && state->counts.of[PLACE_RECEPTOR] > 0)
        CLEAR(state->bond_clock, state->counts.of[PLACE_RECEPTOR]);
    state->seed = seed;
}

/* A bond that a free receptor could make. */
typedef struct {
    double rate;
    int injury, slot;
    Vec end;
} Offer;

/* Of the injuries that bind the cell there, the newest counts. */
static Offer offer_of_wall(const Binders *self, const Binder *binder, int receptor) {
    const Problem *problem = self->cells->problem;
    const Cell *cell = binder->member->cell;
    const Vec point = binder_receptor(binder, receptor);
    const WallFoot foot = wall_map_nearest(self->map, point);
    if (!(foot.gap < self->reach))
        return (Offer){0};
    const Vec end = vec_step(point, -foot.gap, foot.normal);
    for (int k = problem->injury_count - 1; k >= 0; k--) {
        const Injury *injury = &problem->injuries[k];
        if (!injury_binds(injury, cell->kind) || !problem_injures(problem, injury, end))
            continue;
        const bool reaches =
            foot.gap < binder_reach(binder, injury, true) && receptor < receptors_for(injury, cell);
        return (Offer){reaches ? injury->on_rate : 0, k, NO_SLOT, end};
    }
    return (Offer){0};
}

static Offer offer_of_platelet(const Binders *self, const Binder *binder, int receptor,
                               const Facing *facing) {
    const Injury *injury = &self->cells->problem->injuries[facing->injury];
    const Vec point = binder_receptor(binder, receptor),
              span = binders_to_slot(self, point, facing->slot);
    const bool reaches = vec_norm(span) < binder_reach(binder, injury, false) &&
                         receptor < receptors_for(injury, binder->member->cell);
    return (Offer){reaches ? injury->capture_rate : 0, facing->injury, facing->slot,
                   vec_add(point, span)};
}

/* The wall comes first. */
static Offer best_offer(const Binders *self, const Binder *binder, int receptor) {
    const Facing *facing = &self->facing[binder->first_site + spot_site(binder->spots[receptor])];
    const Offer offer = facing->sees_wall ? offer_of_wall(self, binder, receptor) : (Offer){0};
    return offer.rate == 0 && facing->slot != NO_SLOT && !self->passes[facing->slot]
               ? offer_of_platelet(self, binder, receptor, facing)
               : offer;
}

static void form(const Binders *self, const Binder *binder, int r, Offer offer) {
    State *state = self->state;
    state->bond_injury[r] = offer.injury;
    state->bond_end[r] = offer.end;
    state->bonds_formed[binder->index]++;
    if (offer.slot == NO_SLOT)
        return;
    self->slot[r] = offer.slot;
    state->bond_partner[r] = self->cells->problem->cells[self->names[offer.slot].cell].identity;
    state->bond_site[r] = self->names[offer.slot].site;
    self->reaction[offer.slot].formed++;
}

static double draw(State *state, const Binder *binder, int receptor) {
    const double key[] = {state->seed, binder->member->cell->identity, receptor,
                          state->bond_draws[binder->first_receptor + receptor]++};
    return random_exponential(&(Random){random_hash(0, key, sizeof key)}, 1) + DBL_MIN;
}

static void run_clock(const Binders *self, const Binder *binder, int receptor, double left) {
    State *state = self->state;
    const int r = binder->first_receptor + receptor;
    for (;;) {
        const int injury = state->bond_injury[r];
        const Offer offer = injury == NO_INJURY ? best_offer(self, binder, receptor) : (Offer){0};
        const double rate = injury == NO_INJURY
                                ? offer.rate
                                : injury_off_rate(&self->cells->problem->injuries[injury],
                                                  vec_norm(state->bond_force[r]));
        if (!(rate > 0))
            return;
        const double clock =
            state->bond_clock[r] > 0 ? state->bond_clock[r] : draw(state, binder, receptor);
        state->bond_clock[r] = fmax(clock - rate * left, 0);
        if (state->bond_clock[r] > 0)
            return;
        left = fmax(left - clock / rate, 0);
        if (injury == NO_INJURY)
            form(self, binder, r, offer);
        else
            bonds_release(state, r);
    }
}

/* An opening carries a cell away whatever holds it, so there all bonds with an end on it let go. */
void kinetics_step(const Binders *binders, const Binder *binder, double dt) {
    State *state = binders->state;
    const bool passes = binders->cells->passages[binder->member->index].opening;
    for (int receptor = 0, r = binder->first_receptor; receptor < binder->member->cell->receptors;
         receptor++, r++) {
        const bool is_bound = state->bond_injury[r] != NO_INJURY;
        if (is_bound &&
            (passes || (state->bond_partner[r] != NO_PARTNER && binders->passes[binders->slot[r]])))
            bonds_release(state, r);
        else if (!passes && (is_bound || binder->is_near))
            run_clock(binders, binder, receptor, dt);
    }
}
