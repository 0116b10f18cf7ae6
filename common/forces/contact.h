/* Contact between any two surfaces. forces/constraints.h has its law, and its part in the step.
 *
 * Each site bears the pressure from the two surfaces nearest to it. Convex surfaces are nearest
 * between their sites, so a site answers for its disc, of radius a. Its gap is less by
 *
 *     2 a sin(t) / 3 + d^2 / (2 a) - e,    where that is positive.
 *
 * t is the angle between the surfaces there; for a parabola whose lowest point is 4 a / 3 away, as
 * far as any is from its nearest site, the first term is exact. d is how much wider its neighbours'
 * gaps are on average, up to a: the second is for a tip too sharp to be a parabola. e is how much
 * nearer the nearest neighbour is, if any is, since that one answers in its place.
 *
 * The curved surface is uncertain at a crease. So towards another cell, the gap is also less by
 * 2 a (1 - c), where c is the length of the mean normal of the site's triangles.
 * forces/edge_contacts.h and forces/creases.h have the contacts of edges and triangles. */
#pragma once

#include "coupling/method.h"
#include "forces/creases.h"
#include "forces/edge_contacts.h"

/* An own site that has passed into another surface, if the gap is negative. */
typedef struct {
    double gap;
    int site;
} Overlap;

typedef struct {
    const NearbyCells *nearby;
    ContactLaw law;
    const Proximity *proximities[PROXIMITIES]; /* for each own site */
    Vec *loads[PROXIMITIES]; /* likewise: the last step's pressures, times their directions */
    EdgeContacts edges;
    double *edge_loads; /* for each edge */
    Creases creases;
} Contact;

Contact contact_new(const NearbyCells *nearby, const Domain *domain, const Method *method);

/* Adds the forces of the pressures that the last step left, and gives each own cell their energy.
 */
Overlap contact_push(Contact *contact, double *energies);

/* Lists the contacts that the hosts' motions may close; and keeps their new loads. */
void contact_list(const Contact *contact, double dt, Constraints *list);
void contact_keep(const Contact *contact, const Constraints *list);
