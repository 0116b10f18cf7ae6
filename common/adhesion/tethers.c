#include "adhesion/tethers.h"

#include "adhesion/receptors.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "kinds/shape.h"

/* In nN/µm. A real bond is stretched by nanometres, which no grid can tell. This one is stretched
 * by about a spacing at the force that holds a cell, and so shares that with its neighbours. */
static const double COARSE_STIFFNESS = 1;

/* K, in kPa/µm. A white cell that is pressed down with 200 pN sinks in by 0.03 µm. */
static const double CUSHION_STIFFNESS = 20;

/* What a step may undo of a displacement. The rest of the stable gain of 2 is the membrane's. */
static const double GAIN = 0.6;

/* The rate at which y follows. More would set the cell rocking, as the fluid answers a few steps
 * late, and a rigid cell's load later still. */
static double renewal_of(const Cell *cell) {
    return cell_is_rigid(cell) ? 0.08 : 0.2;
}

/* Bounds on mobilities beside a wall, times the viscosity: of a footprint, for each 1 / h; of a
 * whole cell that is pulled at its rim, for each 1 / R; and of a film under a stress along it and
 * across it, for each g0. */
static const double POINT_MOBILITY = 0.015, BODY_MOBILITY = 0.05, FILM_ALONG = 1, FILM_ACROSS = 0.1;

/* A rigid cell moves by the rule of Adams and Bashforth, which bears less gain. */
static const double FOR_RIGID = 1.5;

/* Steps, over the time in which one bond's spring moves the cell. The first needs next to no lag.
 * Beyond the second, a rigid cell rocks and winds its bonds up. */
static const double UNLAGGED_STEP = 0.25, LONGEST_RIGID_STEP = 3;

/* While a force lags, the cell overshoots, and binds farther ahead than it should. So the lag is
 * within this share of a bond's life, and the shear takes the cell at most this many µm in it. */
static const double MOST_OF_LIFE = 0.1, MOST_TRAVEL = 0.15;

/* Rigid platelets that hold each other have no membrane to give way, and lag for a time that grows
 * as the square of the step. They sink into each other meanwhile, and bind ever tighter. So the
 * step is within this share of the geometric mean of the spring's time and the lag that is allowed.
 */
static const double RIGID_CLUMP_STEP = 0.025;

/* Another cell moves too, and has bonds and a cushion of its own. */
static const double FOR_A_CELL = 4;

double tethers_stiffness(const Injury *injury) {
    return 1 / (1 / injury->stiffness + 1 / COARSE_STIFFNESS);
}

static double longest_step(const Domain *domain, const Injury *injury, const Cell *cell,
                           double shear_rate, bool clumps) {
    const double spring_time =
                     domain->viscosity * cell->radius / (BODY_MOBILITY * tethers_stiffness(injury)),
                 lag = 1 / fmax(injury_off_rate(injury, 0) / MOST_OF_LIFE,
                                shear_rate * cell->radius / MOST_TRAVEL),
                 step = fmax(UNLAGGED_STEP * spring_time, renewal_of(cell) * lag);
    if (!cell_is_rigid(cell))
        return step;
    const double alone = fmin(step, LONGEST_RIGID_STEP * spring_time);
    return clumps ? fmin(alone, RIGID_CLUMP_STEP * sqrt(spring_time * lag)) : alone;
}

static bool has_two_platelets(const Problem *problem) {
    int count = 0;
    for (int c = 0; c < problem->cell_count + problem->feed.count; c++)
        count += problem_any_cell(problem, c)->kind == KIND_PLATELET;
    return count > 1;
}

double tethers_longest_step(const Problem *problem, double shear_rate) {
    const bool may_meet = has_two_platelets(problem);
    double step = INFINITY;
    for (const Injury *injury = problem->injuries;
         injury < problem->injuries + problem->injury_count; injury++)
        for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++)
            if (cell->motion != MOTION_FIXED && injury->on_rate > 0 &&
                receptors_for(injury, cell) > 0)
                step = fmin(step, longest_step(&problem->domain, injury, cell, shear_rate,
                                               may_meet && cell->kind == KIND_PLATELET &&
                                                   injury->capture_rate > 0));
    return step;
}

/* From the mobilities of the whole cell and of its membrane, in a unit viscosity. */
static double mobility_of_cell(const Binders *self, const Binder *binder, double body,
                               double membrane) {
    const Member *member = binder->member;
    return (cell_is_rigid(member->cell) ? FOR_RIGID * body : body + membrane) /
           (self->cells->problem->domain.viscosity * fmin(1, member->cell->viscosity_ratio));
}

/* How fast a receptor moves, when each of so many has a unit force. */
static double mobility_of_tethers(const Binders *self, const Binder *binder, double count) {
    const Cell *cell = binder->member->cell;
    const double point = POINT_MOBILITY / self->cells->problem->domain.spacing,
                 film = FILM_ALONG * binder->wall_gap * cell->receptors / shape_area(cell);
    return mobility_of_cell(self, binder, count * BODY_MOBILITY / cell->radius,
                            point + fmin(point * (count - 1), film));
}

/* The same for a unit pressure on an area. A film of area S and thickness g adds a resistance of at
 * least S^2 / (2 pi g^3) to the cell's. */
static double mobility_of_cushion(const Binders *self, const Binder *binder, double pressed,
                                  double film) {
    const double resistance = binder->member->cell->radius / BODY_MOBILITY +
                              square(film) / (2 * M_PI * pow(1.5 * binder->wall_gap, 3));
    return mobility_of_cell(self, binder, pressed / resistance, FILM_ACROSS * binder->wall_gap);
}

static double stable_share(double gain) {
    return gain > GAIN ? GAIN / gain : 1;
}

static double lagged(const Binder *binder, double wanted, double share, double *lag) {
    const double force = share * wanted + (1 - share) * *lag;
    *lag = fmax(*lag + renewal_of(binder->member->cell) * share * (wanted - *lag), 0);
    return fmax(force, 0);
}

static Vec span_of(const Binders *self, const Binder *binder, int receptor) {
    const int r = binder->first_receptor + receptor;
    const Vec point = binder_receptor(binder, receptor);
    return self->state->bond_partner[r] == NO_PARTNER ? vec_sub(self->state->bond_end[r], point)
                                                      : binders_to_slot(self, point, self->slot[r]);
}

static double spring_of(const Binders *self, const Binder *binder, int r, double length) {
    const Injury *injury = &self->cells->problem->injuries[self->state->bond_injury[r]];
    const double gap =
        self->state->bond_partner[r] == NO_PARTNER ? binder->wall_gap : binder->cell_gap;
    return tethers_stiffness(injury) * (length - gap - binders_reach(injury));
}

static double count_taut(const Binders *self, const Binder *binder) {
    const State *state = self->state;
    double count = 0;
    for (int receptor = 0, r = binder->first_receptor; receptor < binder->member->cell->receptors;
         receptor++, r++)
        if (state->bond_injury[r] != NO_INJURY &&
            (state->bond_lag[r] > 0 ||
             spring_of(self, binder, r, vec_norm(span_of(self, binder, receptor))) > 0))
            count += state->bond_partner[r] == NO_PARTNER ? 1 : FOR_A_CELL;
    return count;
}

/* Sideways, a taut tether is a spring of T / l, so its direction lags in the same way. Not so
 * between two cells: they would roll off each other's cushion before it followed. */
static Vec direction_of(const Binder *binder, Vec span, double share, Vec *heading) {
    const Vec own = vec_unit(span);
    const Vec before = share < 1 && vec_norm(*heading) > 0 ? *heading : own;
    *heading =
        vec_unit(vec_step(before, renewal_of(binder->member->cell) * share, vec_sub(own, before)));
    return vec_unit(vec_step(before, share, vec_sub(own, before)));
}

void tethers_pull(const Binders *binders, const Binder *binder, double dt) {
    State *state = binders->state;
    const Cell *cell = binder->member->cell;
    const double yield =
        dt * mobility_of_tethers(binders, binder, fmax(count_taut(binders, binder), 1));
    for (int receptor = 0, r = binder->first_receptor; receptor < cell->receptors;
         receptor++, r++) {
        if (state->bond_injury[r] == NO_INJURY)
            continue;
        const Injury *injury = &binders->cells->problem->injuries[state->bond_injury[r]];
        const Vec span = span_of(binders, binder, receptor);
        const double length = vec_norm(span),
                     tension = lagged(binder, spring_of(binders, binder, r, length),
                                      stable_share(yield * tethers_stiffness(injury)),
                                      &state->bond_lag[r]);
        const bool to_wall = state->bond_partner[r] == NO_PARTNER;
        const Vec force =
            vec_scale(tension, direction_of(binder, span,
                                            to_wall ? stable_share(yield * tension / length) : 1,
                                            &state->bond_heading[r]));
        state->bond_force[r] = force;
        spot_share(state->adhesion_load + binder->first_site, binder->spots[receptor], force);
        if (to_wall)
            continue;
        Reaction *reaction = &binders->reaction[binders->slot[r]];
        reaction->force = vec_sub(reaction->force, force);
        state->bond_end[r] = vec_add(binder_receptor(binder, receptor), span);
    }
}

/* How far a site has sunk into the cushion of the wall or of a platelet, whichever is more. */
typedef struct {
    double depth;
    Vec normal;
    int slot;
} Dent;

static Dent dent_at(const Binders *self, const Binder *binder, int site) {
    const Facing *facing = &self->facing[binder->first_site + site];
    const Vec point = binder->member->position[site];
    Dent dent = {-INFINITY};
    if (facing->sees_wall)
        dent = (Dent){binder->wall_gap - vec_dot(vec_sub(point, facing->foot), facing->wall_normal),
                      facing->wall_normal, NO_SLOT};
    if (facing->slot == NO_SLOT)
        return dent;
    const double depth =
        binder->cell_gap + vec_dot(binders_to_slot(self, point, facing->slot), facing->cell_normal);
    return depth > dent.depth ? (Dent){depth, facing->cell_normal, facing->slot} : dent;
}

Vec tethers_cushion(const Binders *binders, const Binder *binder, double dt, Vec *forces) {
    const Member *member = binder->member;
    const int count = member->cell->sites.data;
    const double *area = binders->cells->area + cells_first_site(binders->cells, member);
    double *lag = binders->state->cushion_lag + binder->first_site, pressed = 0, film = 0,
           weight = 1;
    CLEAR(forces, count);
    const bool rests =
        binders->state->held_by[binder->index] != NO_INJURY && member->cell->motion != MOTION_FIXED;
    for (int i = 0; i < count; i++) {
        const Dent dent = rests ? dent_at(binders, binder, i) : (Dent){-INFINITY};
        lag[i] = isinf(dent.depth) ? 0 : lag[i];
        const bool presses = dent.depth > 0 || lag[i] > 0;
        pressed += presses ? area[i] : 0;
        film += dent.slot == NO_SLOT && dent.depth > -binder->wall_gap ? area[i] : 0;
        weight = presses && dent.slot != NO_SLOT ? FOR_A_CELL : weight;
    }
    Vec couple = vec(0, 0, 0);
    if (pressed == 0)
        return couple;
    const double share = stable_share(dt * CUSHION_STIFFNESS * weight *
                                      mobility_of_cushion(binders, binder, pressed, film));
    for (int i = 0; i < count; i++) {
        const Dent dent = dent_at(binders, binder, i);
        if (isinf(dent.depth))
            continue;
        forces[i] = vec_scale(
            area[i] * lagged(binder, CUSHION_STIFFNESS * dent.depth, share, &lag[i]), dent.normal);
        if (dent.slot == NO_SLOT)
            continue;
        Reaction *reaction = &binders->reaction[dent.slot];
        reaction->force = vec_sub(reaction->force, forces[i]);
        couple = vec_add(
            couple, vec_cross(binders_to_slot(binders, member->position[i], dent.slot), forces[i]));
    }
    return couple;
}
