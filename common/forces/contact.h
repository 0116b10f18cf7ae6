/* The one law of contact, between any two surfaces. At a gap g below the range r, the pressure is
 *
 *     P(g) = P0 (r - g)^2 / (r g).
 *
 * Each site bears that from the surface nearest to it. Between two cells the sites of both do, so
 * each counts by half. It is implicit as a membrane's stresses are: the fluid gets the pressure p
 * that the last step left, and its change moves the two sides apart with their mobilities m, so
 *
 *     p' = P(g + dt (m1 + m2) (p' - p)).
 *
 * That is stable at any step, and a steady pressure is the law's own. The mobilities are upper
 * bounds, so p' would linger where a stiff cell moves off; beyond the range, none of it is kept. */
#pragma once

#include "gaps/nearby_cells.h"

/* The surface that is nearest to a site. */
typedef struct {
    double gap;
    Vec away;
    const Host *host; /* null for a wall */
    int corner[3];    /* of the host's triangle, as quad_offsets */
    Vec weight;
    double share;
} Touch;

/* Part of a contact's force on a site, which goes to the rank that has the site. */
typedef struct {
    int rank, member, site;
    Vec given, change;
} Push;

typedef struct {
    double range, scale; /* r and P0 */
    Push *pushes;
    int64_t count, capacity;
} Contact;

/* Two convex surfaces are nearest between their sites. So a site answers for its disc, of radius a:
 * its g is less by a sin(t) / 2, where t is the angle between the surfaces there. For a parabola
 * whose lowest point is on the disc's edge, that is exact. */
static inline double contact_gap(const Member *member, int site, const Touch *touch) {
    const Vec tilt = vec_cross(quad_vec(member->sheet.normal[site]), touch->away);
    return touch->gap - sqrt(member->sheet.point[site][3] * vec_dot(tilt, tilt) / M_PI) / 2;
}

Contact contact_new(const Domain *domain, double range);

/* p', where `compliance` is dt (m1 + m2). */
double contact_pressure(const Contact *contact, double gap, double before, double compliance);
/* For each area, at the gap that has this pressure. */
double contact_energy(const Contact *contact, double pressure);

/* Keeps the forces of an own site's contact, for both sides. */
void contact_add(Contact *contact, const Member *member, int site, const Touch *touch,
                 double before, double after);
/* Adds those that all ranks have kept to the cells' forces and changes. A rigid cell's force is
 * applied to it, and reaches the fluid through its load. All ranks call it together. */
void contact_deliver(Contact *contact, const Cells *cells);
