/* Contact between flat triangles, where the curved surface and its normals cannot be trusted: at a
 * crease, towards any cell; and wherever a membrane meets itself. It has the law of
 * forces/constraints.h, for each gap of gaps/flat_gaps.h. Such pairs come and go too fast to keep
 * their loads, so each site keeps the sum of their forces. */
#pragma once

#include "forces/constraints.h"
#include "gaps/flat_gaps.h"

typedef struct {
    const NearbyCells *nearby;
    ContactLaw law;
    Marks marks;
    Vec *forces; /* on each own site, from the last step */
    FlatGaps gaps;
} Creases;

/* A site faces a curved membrane across this gap, which may be its own. */
void creases_mark_site(const Creases *creases, const LocalCell *local, int site, double gap,
                       bool is_own);

/* Once they all have: finds the gaps, adds the forces that the last step left, and adds to each own
 * cell's energy. */
void creases_push(Creases *creases, double *energies);

/* Lists the pairs; and keeps their new forces, on all ranks together. */
void creases_list(const Creases *creases, Constraints *list);
void creases_keep(const Creases *creases, const Constraints *list);
