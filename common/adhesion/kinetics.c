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
} Candidate;

/* Of the injuries that bind the cell there, the newest counts. */
static Candidate offer_of_wall(const Adhesion *self, const AdhesiveCell *adhesive, int receptor) {
    const Problem *problem = self->cells->problem;
    const Cell *cell = adhesive->local->cell;
    const Vec point = adhesive_cell_receptor(adhesive, receptor);
    const ClosestWallPoint closest = wall_map_nearest(self->map, point);
    if (!(closest.gap < self->reach))
        return (Candidate){0};
    const Vec end = vec_step(point, -closest.gap, closest.normal);
    for (int k = problem->injury_count - 1; k >= 0; k--) {
        const Injury *injury = &problem->injuries[k];
        if (!injury_binds(injury, cell->kind) || !problem_injures(problem, injury, end))
            continue;
        const bool reaches = closest.gap < adhesive_cell_reach(adhesive, injury, true) &&
                             receptor < receptors_for(injury, cell);
        return (Candidate){reaches ? injury->on_rate : 0, k, NO_SLOT, end};
    }
    return (Candidate){0};
}

static Candidate offer_of_platelet(const Adhesion *self, const AdhesiveCell *adhesive, int receptor,
                                   const BindingTargets *targets) {
    const Injury *injury = &self->cells->problem->injuries[targets->injury];
    const Vec point = adhesive_cell_receptor(adhesive, receptor),
              span = adhesion_to_slot(self, point, targets->slot);
    const bool reaches = vec_norm(span) < adhesive_cell_reach(adhesive, injury, false) &&
                         receptor < receptors_for(injury, adhesive->local->cell);
    return (Candidate){reaches ? injury->capture_rate : 0, targets->injury, targets->slot,
                       vec_add(point, span)};
}

/* The wall comes first. */
static Candidate best_offer(const Adhesion *self, const AdhesiveCell *adhesive, int receptor) {
    const BindingTargets *targets =
        &self->targets[adhesive->first_site +
                       surface_point_site(adhesive->receptor_points[receptor])];
    const Candidate candidate =
        targets->sees_wall ? offer_of_wall(self, adhesive, receptor) : (Candidate){0};
    return candidate.rate == 0 && targets->slot != NO_SLOT && !self->passes[targets->slot]
               ? offer_of_platelet(self, adhesive, receptor, targets)
               : candidate;
}

static void form(const Adhesion *self, const AdhesiveCell *adhesive, int r, Candidate candidate) {
    State *state = self->state;
    state->bond_injury[r] = candidate.injury;
    state->bond_end[r] = candidate.end;
    state->bonds_formed[adhesive->index]++;
    if (candidate.slot == NO_SLOT)
        return;
    self->slot[r] = candidate.slot;
    state->bond_partner[r] = self->cells->problem->cells[self->names[candidate.slot].cell].identity;
    state->bond_site[r] = self->names[candidate.slot].site;
    self->reaction[candidate.slot].formed++;
}

static double draw(State *state, const AdhesiveCell *adhesive, int receptor) {
    const double key[] = {state->seed, adhesive->local->cell->identity, receptor,
                          state->bond_draws[adhesive->first_receptor + receptor]++};
    return random_exponential(&(Random){random_hash(0, key, sizeof key)}, 1) + DBL_MIN;
}

static void run_clock(const Adhesion *self, const AdhesiveCell *adhesive, int receptor,
                      double left) {
    State *state = self->state;
    const int r = adhesive->first_receptor + receptor;
    for (;;) {
        const int injury = state->bond_injury[r];
        const Candidate candidate =
            injury == NO_INJURY ? best_offer(self, adhesive, receptor) : (Candidate){0};
        const double rate = injury == NO_INJURY
                                ? candidate.rate
                                : injury_off_rate(&self->cells->problem->injuries[injury],
                                                  vec_norm(state->bond_force[r]));
        if (!(rate > 0))
            return;
        const double clock =
            state->bond_clock[r] > 0 ? state->bond_clock[r] : draw(state, adhesive, receptor);
        state->bond_clock[r] = fmax(clock - rate * left, 0);
        if (state->bond_clock[r] > 0)
            return;
        left = fmax(left - clock / rate, 0);
        if (injury == NO_INJURY)
            form(self, adhesive, r, candidate);
        else
            bonds_release(state, r);
    }
}

/* An opening carries a cell away whatever holds it, so there all bonds with an end on it let go. */
void kinetics_step(const Adhesion *adhesion, const AdhesiveCell *adhesive, double dt) {
    State *state = adhesion->state;
    const bool passes = adhesion->cells->passages[adhesive->local->index].opening;
    for (int receptor = 0, r = adhesive->first_receptor;
         receptor < adhesive->local->cell->receptors; receptor++, r++) {
        const bool is_bound = state->bond_injury[r] != NO_INJURY;
        if (is_bound && (passes || (state->bond_partner[r] != NO_PARTNER &&
                                    adhesion->passes[adhesion->slot[r]])))
            bonds_release(state, r);
        else if (!passes && (is_bound || adhesive->is_near))
            run_clock(adhesion, adhesive, receptor, dt);
    }
}
