/* A contact or a bond, in the implicit step. Each resists only when its clearance x runs out: a
 * contact's gap, or what a bond lacks of its length. Its load p is a pressure or a tension.
 *
 *     contact:  p = P0 (r - x)^2 / (r x) for x < r,        bond:  p = -S x for x < 0.
 *
 * The fluid was given the load that the last step left. The new one is that of the clearance at the
 * step's end; forces/joint_solve.h finds it by Newton's method. */
#pragma once

#include "gaps/nearby_cells.h"

typedef struct {
    double range, scale; /* r and P0 */
    bool is_guard;       /* else it acts only where cells adhere */
} ContactLaw;

/* The host may be NO_BODY. */
bool contact_acts(const ContactLaw *law, const NearbyCells *nearby, const LocalCell *local,
                  int body);

/* For each area. */
double contact_energy(double gap, double range, double scale);

enum { NO_ITEM = -1 };

typedef struct {
    bool is_bond;
    double length, scale; /* r and P0; or the bond's length and S */
    End own, far;
    Vec far_velocity; /* if that end has no host */
    double area;      /* that a pressure acts on; 1 for a bond */
    Vec span;         /* from a bond's own end to its far one */
    double gap;       /* of a contact */
    Vec direction;    /* of the force on the own end */
    Vec given;        /* the force that the fluid has had */
    double load;
    int item; /* its site or receptor, for whoever made it */

    /* The law's tangent at that load: the change of the force from the given one at the present
     * motions, and how it falls with the own end's velocity past the far one. */
    double clearance, slope;
    Vec change;
    Matrix stiffness;
} Constraint;

typedef struct {
    Constraint *all;
    int64_t count, capacity;
} Constraints;

void constraints_add(Constraints *list, Constraint constraint);

/* The load that is left if a change of it opens the clearance by `compliance` times itself. */
double constraint_load(const Constraint *constraint, double clearance, double compliance);

/* Takes the load that the last tangent gives at the hosts' motions back to the law, as if one site
 * gave way with this mobility, and finds the tangent there. Returns whether the last one held that
 * far. */
bool constraint_linearise(Constraint *constraint, const NearbyBody *bodies, double dt,
                          double mobility);

/* The own end's velocity past the far one, from the hosts' motions or their trials. */
Vec constraint_velocity(const Constraint *constraint, const NearbyBody *bodies, bool of_trials);

/* Adds a vector to what is pushed on the own end, and a multiple of it on the far one. */
void constraint_push(const Constraint *constraint, const NearbyBody *bodies, Vec value, double far);
