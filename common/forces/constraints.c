#include "forces/constraints.h"

#include "base/memory.h"
#include "base/numbers.h"

/* Newton's tolerance on a clearance: a fraction of a contact's gap, and in µm for a bond. */
static const double GAP_TOLERANCE = 0.05, BOND_TOLERANCE = 2e-4;

bool contact_acts(const ContactLaw *law, const NearbyCells *nearby, const LocalCell *local,
                  int body) {
    return law->is_guard || local->is_bound ||
           (nearby->cells->problem->domain.aggregation > 0 && local->cell->kind == KIND_RBC &&
            body != NO_BODY && nearby->bodies[body].cell->kind == KIND_RBC);
}

double contact_energy(double gap, double range, double scale) {
    const double x = gap / range;
    return x < 1 ? scale * range * (-log(x) - 2 * (1 - x) + (1 - x * x) / 2) : 0;
}

void constraints_add(Constraints *list, Constraint constraint) {
    RESERVE(list->all, list->capacity, list->count + 1);
    list->all[list->count++] = constraint;
}

/* A contact's new gap is the positive root of (r - c) x^2 + (2 c - a) r x - c r^2, with
 * c = compliance P0 and the gap a that no pressure would leave. */
double constraint_load(const Constraint *constraint, double clearance, double compliance) {
    const double r = constraint->length, a = clearance - compliance * constraint->load,
                 c = compliance * constraint->scale;
    if (constraint->is_bond)
        return fmax(0, -a * constraint->scale / (1 + c));
    if (!(a < r))
        return 0;
    const double root = sqrt(a * a + 4 * c * (r - a)), b = 2 * c - a;
    const double x = b > 0 ? 2 * c * r / (b + root) : r * (root - b) / (2 * (r - c));
    return constraint->scale * square(r - x) / (r * x);
}

static Vec value_at(const BodyPoint *end, const NearbyBody *bodies, bool of_trials) {
    const Quad *values = of_trials ? bodies[end->body].trial : bodies[end->body].motion;
    Vec sum = vec(0, 0, 0);
    for (int k = 0; k < end->corners; k++)
        sum = vec_step(sum, end->weight.at[k], quad_vec(values[end->site[k]]));
    return sum;
}

Vec constraint_velocity(const Constraint *constraint, const NearbyBody *bodies, bool of_trials) {
    const Vec own = vec_step(value_at(&constraint->own, bodies, of_trials), of_trials ? 0 : -1,
                             constraint->far_velocity);
    return constraint->far.body == NO_BODY
               ? own
               : vec_sub(own, value_at(&constraint->far, bodies, of_trials));
}

static void push_on(const BodyPoint *end, const NearbyBody *bodies, Vec value) {
    for (int k = 0; k < end->corners; k++)
        bodies[end->body].near_force[end->site[k]] +=
            quad_of(vec_scale(end->weight.at[k], value), 0);
}

void constraint_add_force(const Constraint *constraint, const NearbyBody *bodies, Vec value,
                          double far_factor) {
    push_on(&constraint->own, bodies, value);
    if (constraint->far.body != NO_BODY)
        push_on(&constraint->far, bodies, vec_scale(far_factor, value));
}

/* Transversely, a taut bond is a spring whose stiffness is its tension over its length. */
bool constraint_linearise(Constraint *constraint, const NearbyBody *bodies, double dt,
                          double mobility) {
    Constraint *c = constraint;
    const Vec shift = vec_scale(dt, constraint_velocity(c, bodies, false)),
              span = vec_sub(c->span, shift);
    const double linear = c->is_bond ? c->length - vec_dot(span, c->direction)
                                     : c->gap + vec_dot(shift, c->direction),
                 clearance = c->is_bond ? c->length - vec_norm(span) : linear,
                 compliance = dt * mobility /
                              (c->is_bond ? bodies[c->own.body].point[c->own.site[0]][3] : 1);
    const double expected = c->load += c->slope * (c->clearance - linear);
    c->load = constraint_load(c, clearance, compliance);
    c->clearance = clearance + compliance * (c->load - expected);
    c->slope = c->load == 0 ? 0
               : c->is_bond ? c->scale
                            : c->scale / c->length * (square(c->length / c->clearance) - 1);
    c->direction = c->is_bond ? vec_unit(span) : c->direction;

    const double force = c->area * (c->load + c->slope * (c->clearance - clearance)),
                 transverse = c->is_bond && c->load > 0 ? c->load / vec_norm(span) : 0;
    c->change = vec_sub(vec_scale(force, c->direction), c->given);
    c->stiffness = matrix_diagonal(vec_scale(dt * transverse, vec(1, 1, 1)));
    matrix_add_outer(&c->stiffness, dt * (c->area * c->slope - transverse), c->direction);
    return fabs(c->clearance - clearance) <=
           (c->is_bond ? BOND_TOLERANCE : GAP_TOLERANCE * fmin(c->clearance, c->length));
}
