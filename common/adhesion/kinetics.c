#include "adhesion/kinetics.h"

#include <float.h>

#include "adhesion/activation.h"
#include "adhesion/receptors.h"
#include "base/memory.h"
#include "base/numbers.h"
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

static bool is_firm(const AdhesiveCell *adhesive, int receptor) {
    return receptor >= adhesive->local->cell->receptors - adhesive->firm_receptors;
}

/* The rate at which a receptor binds with a chemistry, if it is within reach. The active receptors
 * for the firm bond are the first ones, which are evenly spread. */
static double binding_rate(const Adhesion *self, const AdhesiveCell *adhesive, int receptor,
                           int chemistry, bool to_wall) {
    const Problem *problem = self->cells->problem;
    const LocalCell *local = adhesive->local;
    const Injury *injury = problem_chemistry(problem, chemistry);
    if (is_firm(adhesive, receptor))
        return injury->on_rate *
               clamp(self->state->activation[local->index] * adhesive->firm_receptors -
                         (receptor - local->cell->receptors + adhesive->firm_receptors),
                     0, 1);
    return chemistry != FIRM_BOND && receptor < receptors_for(injury, local->cell)
               ? (to_wall ? injury->on_rate : injury->capture_rate) *
                     activation_shear_gain(problem, injury, local->cell,
                                           self->state->stress[local->index])
               : 0;
}

/* If several injuries bind the cell at the closest wall point, the newest is used. */
static Candidate wall_candidate(const Adhesion *self, const AdhesiveCell *adhesive, int receptor) {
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
        const int chemistry = is_firm(adhesive, receptor) ? FIRM_BOND : k;
        const bool reaches =
            closest.gap <
            adhesive_cell_reach(adhesive, problem_chemistry(problem, chemistry), true);
        return (Candidate){reaches ? binding_rate(self, adhesive, receptor, chemistry, true) : 0,
                           chemistry, NO_SLOT, end};
    }
    return (Candidate){0};
}

static Candidate platelet_candidate(const Adhesion *self, const AdhesiveCell *adhesive,
                                    int receptor, const BindingTargets *targets) {
    const int chemistry = is_firm(adhesive, receptor) ? FIRM_BOND : targets->injury;
    const Injury *injury = problem_chemistry(self->cells->problem, chemistry);
    const Vec point = adhesive_cell_receptor(adhesive, receptor),
              span = adhesion_to_slot(self, point, targets->slot);
    const double rate = vec_norm(span) < adhesive_cell_reach(adhesive, injury, false)
                            ? binding_rate(self, adhesive, receptor, chemistry, false)
                            : 0;
    return (Candidate){chemistry == FIRM_BOND ? rate * self->partners[targets->slot].activation
                                              : rate,
                       chemistry, targets->slot, vec_add(point, span)};
}

/* The wall takes precedence over a platelet. */
static Candidate best_candidate(const Adhesion *self, const AdhesiveCell *adhesive, int receptor) {
    const BindingTargets *targets =
        &self->targets[adhesive->first_site +
                       surface_point_site(adhesive->receptor_points[receptor])];
    const Candidate candidate =
        targets->sees_wall ? wall_candidate(self, adhesive, receptor) : (Candidate){0};
    return candidate.rate == 0 && targets->slot != NO_SLOT && !self->partners[targets->slot].passes
               ? platelet_candidate(self, adhesive, receptor, targets)
               : candidate;
}

static void form_bond(const Adhesion *self, const AdhesiveCell *adhesive, int r,
                      Candidate candidate) {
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

static double draw_clock(State *state, const AdhesiveCell *adhesive, int receptor) {
    const double key[] = {state->seed, adhesive->local->cell->identity, receptor,
                          state->bond_draws[adhesive->first_receptor + receptor]++};
    return random_exponential(&(Random){random_hash(0, key, sizeof key)}, 1) + DBL_MIN;
}

static void run_clock(const Adhesion *self, const AdhesiveCell *adhesive, int receptor,
                      double time_left) {
    State *state = self->state;
    const int r = adhesive->first_receptor + receptor;
    for (;;) {
        const int injury = state->bond_injury[r];
        const Candidate candidate =
            injury == NO_INJURY ? best_candidate(self, adhesive, receptor) : (Candidate){0};
        const double rate = injury == NO_INJURY
                                ? candidate.rate
                                : injury_off_rate(problem_chemistry(self->cells->problem, injury),
                                                  vec_norm(state->bond_force[r]));
        if (!(rate > 0))
            return;
        const double clock =
            state->bond_clock[r] > 0 ? state->bond_clock[r] : draw_clock(state, adhesive, receptor);
        state->bond_clock[r] = fmax(clock - rate * time_left, 0);
        if (state->bond_clock[r] > 0)
            return;
        time_left = fmax(time_left - clock / rate, 0);
        if (injury == NO_INJURY)
            form_bond(self, adhesive, r, candidate);
        else
            bonds_release(state, r);
    }
}

/* An opening carries a cell away whatever holds it, so all bonds to or from that cell break. */
void kinetics_step(const Adhesion *adhesion, const AdhesiveCell *adhesive, double dt) {
    State *state = adhesion->state;
    const bool in_opening = adhesion->cells->passages[adhesive->local->index].opening;
    for (int receptor = 0, r = adhesive->first_receptor;
         receptor < adhesive->local->cell->receptors; receptor++, r++) {
        const bool is_bound = state->bond_injury[r] != NO_INJURY;
        if (is_bound && (in_opening || (state->bond_partner[r] != NO_PARTNER &&
                                        adhesion->partners[adhesion->slot[r]].passes)))
            bonds_release(state, r);
        else if (!in_opening && (is_bound || adhesive->is_near))
            run_clock(adhesion, adhesive, receptor, dt);
    }
}
