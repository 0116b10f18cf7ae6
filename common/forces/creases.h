/* Contact between flat triangles, where the curved surface and its normals cannot be trusted: at a
 * crease, towards any cell; and wherever a membrane meets itself. It has the law of
 * forces/constraints.h, for each gap of gaps/flat_gaps.h. Such pairs change too often for their
 * loads to be stored, so each site stores the sum of their forces. */
#pragma once

#include "forces/constraints.h"
#include "gaps/flat_gaps.h"

typedef struct {
    const NearbyCells *nearby;
    ContactLaw law;
    Marks marks;
    Vec *forces; /* on each local site, from the last step */
    FlatGaps gaps;
} Creases;

/* Marks a site for flat_gaps_find if `gap`, its distance to a curved membrane, is small. `is_self`
 * means that the membrane is the site's own; towards another, only a site at a crease is marked. */
void creases_mark_site(const Creases *creases, const LocalCell *local, int site, double gap,
                       bool is_self);

/* Call after all sites are marked. Finds the gaps, adds the last step's forces to near_force, and
 * adds to each local cell's energy. */
void creases_add_forces(Creases *creases, double *energies);

/* creases_list adds a constraint for each gap. After the solve, creases_store stores the new
 * forces; it is collective over all ranks. */
void creases_list(const Creases *creases, Constraints *list);
void creases_store(const Creases *creases, const Constraints *list);
