/* A contact or a bond, in the implicit step. Its clearance x is a contact's gap, or a bond's rest
 * length minus its length. Its load p is a pressure or a tension.
 *
 *     contact:  p = P0 (r - x)^2 / (r x) for x < r,        bond:  p = -S x for x < 0.
 *
 * The fluid was given the load that the last step left. The new one is that of the clearance at the
 * step's end; forces/joint_solve.h finds it by Newton's method. */
#pragma once

#include "gaps/nearby_cells.h"

typedef struct {
    double range, scale; /* r and P0 */
    bool is_guard;       /* if false, contact acts only where cells adhere */
} ContactLaw;

/* Whether contact acts between a local cell and `body`, which may be NO_BODY. */
bool contact_acts(const ContactLaw *law, const NearbyCells *nearby, const LocalCell *local,
                  int body);

/* The energy per unit area. */
double contact_energy(double gap, double range, double scale);

enum { NO_ITEM = -1 };

typedef struct {
    bool is_bond;
    double length, scale; /* r and P0; or the bond's rest length and S */
    BodyPoint own, far;
    Vec far_velocity; /* of the far end, less that of its body's sites if it has any */
    double area;      /* that a pressure acts on; 1 for a bond */
    Vec span;         /* of a bond, from `own` to `far` */
    double gap;       /* of a contact */
    Vec direction;    /* of the force on `own` */
    Vec given;        /* the force on `own` that the fluid was given */
    double load;
    int item; /* the site, edge or receptor that it was made for, or NO_ITEM */

    /* The law, linearised at `load`: x and -dp/dx there; the force at the current motions minus
     * `given`; and the fall of that force per unit of constraint_velocity. */
    double clearance, slope;
    Vec change;
    Matrix stiffness;
} Constraint;

typedef struct {
    Constraint *all;
    int64_t count, capacity;
} Constraints;

void constraints_add(Constraints *list, Constraint constraint);

/* Returns the load that meets the law, if changing the load opens `clearance` by `compliance` times
 * the change. */
double constraint_load(const Constraint *constraint, double clearance, double compliance);

/* One Newton update. It takes the load that the last linearisation gives at the bodies' motions,
 * projects it onto the law as if one site moved with `mobility`, and linearises there. Returns
 * whether the last linearisation was within tolerance. */
bool constraint_linearise(Constraint *constraint, const NearbyBody *bodies, double dt,
                          double mobility);

/* The velocity of `own` relative to `far`, from the bodies' `motion` or their `trial`. */
Vec constraint_velocity(const Constraint *constraint, const NearbyBody *bodies, bool of_trials);

/* Adds `value` to near_force at the `own` end, and `far_factor` times it at the `far` end. */
void constraint_add_force(const Constraint *constraint, const NearbyBody *bodies, Vec value,
                          double far_factor);
