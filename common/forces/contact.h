/* Contact between any two surfaces. forces/constraints.h has its law, and its part in the step.
 *
 * Each site bears the pressure from the two surfaces nearest to it. Convex surfaces are nearest
 * between their sites, so a site stands for its disc, of radius a. Its gap is reduced by
 *
 *     2 a sin(t) / 3 + d^2 / (2 a) - e,    where that is positive.
 *
 * t is the angle between the surfaces there; for a parabola whose lowest point is 4 a / 3 away, as
 * far as any is from its nearest site, the first term is exact. d is how much wider its neighbours'
 * gaps are on average, up to a: the second term is for a tip too sharp to be a parabola. e is how
 * much nearer the nearest neighbour is, if any is, since that neighbour then takes the contact.
 *
 * The curved surface is uncertain at a crease. So towards another cell, the gap is also reduced by
 * 2 a (1 - c), where c is the length of the mean normal of the site's triangles.
 * forces/edge_contacts.h and forces/creases.h have the contacts of edges and triangles. */
#pragma once

#include "coupling/method.h"
#include "forces/creases.h"
#include "forces/edge_contacts.h"

/* A local site that has passed into another surface, if `gap` is negative. */
typedef struct {
    double gap;
    int site;
} Overlap;

typedef struct {
    const NearbyCells *nearby;
    ContactLaw law;
    const Proximity *proximities[PROXIMITIES]; /* for each local site */
    Vec *loads[PROXIMITIES]; /* for each local site: the last step's pressure times its direction */
    EdgeContacts edges;
    double *edge_loads; /* for each edge */
    Creases creases;
} Contact;

Contact contact_new(const NearbyCells *nearby, const Domain *domain, const Method *method);

/* Adds the forces of the last step's pressures to near_force, and sets each local cell's contact
 * energy in `energies`. Returns the deepest overlap. */
Overlap contact_add_forces(Contact *contact, double *energies);

/* contact_list adds a constraint for each contact that the bodies' motions may close. After the
 * solve, contact_store stores their new loads; it is collective over all ranks. */
void contact_list(const Contact *contact, double dt, Constraints *list);
void contact_store(const Contact *contact, const Constraints *list);
