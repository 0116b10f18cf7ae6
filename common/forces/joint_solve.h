/* The implicit step of all cells that contacts or bonds hold, as one system.
 *
 * Each obeys W (v - u) = f' - f, as in membrane/implicit.h, and f' now has the loads of
 * forces/constraints.h at the step's end. A rigid cell has only its rigid motions, and so has any
 * under --reference. Newton's method makes springs of the constraints, and conjugate gradients
 * solve for the cells that those join. So a load of any size is borne within the step, and sets no
 * bound on it.
 *
 * All ranks call these together. */
#pragma once

#include "forces/constraints.h"
#include "forces/membranes.h"

typedef struct {
    Membranes *membranes;
    Constraints constraints;
    struct Joined *cells; /* for each own one */
    double passes;        /* of Newton's method, so far */
} JointSolve;

JointSolve joint_solve_new(Membranes *membranes);
void joint_solve_free(JointSolve *solve);

/* The hosts have the motions that the fluid gives them. It corrects those of the own cells, and
 * sets the constraints' loads. Rigid cells move only in the last stage of a step. */
void joint_solve(JointSolve *solve, const NearbyCells *nearby, double dt, bool rigid_moves);
