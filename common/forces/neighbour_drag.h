/* The part of W, in forces/joint_solve.h, that resists the translation of cells.
 *
 * W must stay below twice the fluid's resistance. Many cells that move together meet only mu k^2
 * per unit volume, for the wave number k of their motion, and that is far less than the sum of
 * their own drags. A network of contacts can make such a motion stiff. So a cell keeps only the
 * fraction of its drag D that the longest wave of the box allows, and the rest acts between it and
 * the z surfaces that it touches:
 *
 *     W U = f D U + (1 - f) (D / 2 z) sum of (U - U'),
 *
 * which is a Laplacian, and so falls as k^2 too. U is a cell's mean of v - u. A lone pair, or a
 * cell on a wall, still meets all of its drag. */
#pragma once

#include "forces/constraints.h"

typedef struct {
    int local, body; /* `body` may be NO_BODY */
    double weight;
} DragLink;

typedef struct {
    DragLink *all;
    int64_t count, capacity;
} NeighbourDrag;

/* f, for a cell whose D is `drag`. */
double neighbour_drag_own_fraction(const Problem *problem, double drag);

/* Links the bodies that a constraint's load joins, or did at the start of the step. `drags` has
 * each local cell's (1 - f) D. Earlier links are kept, so set `count` to 0 for a new step. */
void neighbour_drag_link(NeighbourDrag *drag, const NearbyCells *nearby, const Constraints *list,
                         const double *drags);

/* Adds the links' force against the bodies' `trial` to their near_force, evenly over their areas.
 * Returns the power that it takes. */
double neighbour_drag_apply(const NeighbourDrag *drag, const NearbyCells *nearby);
