/* The implicit step of all cells that have contacts or bonds, as one system.
 *
 * Each cell obeys W (v - u) = f' - f, as in membrane/implicit.h, and f' includes the loads of
 * forces/constraints.h at the step's end. A rigid cell has only its rigid motions, and so has every
 * cell under --reference. Newton's method linearises the constraints into springs, and conjugate
 * gradients solve for the cells that the springs join. So a load of any size is borne within the
 * step, and sets no bound on the step.
 *
 * joint_solve is collective over all ranks. */
#pragma once

#include "forces/constraints.h"
#include "forces/membranes.h"
#include "forces/neighbour_drag.h"

typedef struct {
    Membranes *membranes;
    Constraints constraints;
    NeighbourDrag neighbours;
    struct Joined *cells; /* for each local cell */
    double passes;        /* of Newton's method, so far */
} JointSolve;

JointSolve joint_solve_new(Membranes *membranes);
void joint_solve_free(JointSolve *solve);

/* On entry, the nearby bodies have the motions that the fluid gives them. Corrects the local cells'
 * motions, and sets the constraints' loads. Rigid cells move only if `rigid_moves`, which is for
 * the last stage of a step. */
void joint_solve(JointSolve *solve, const NearbyCells *nearby, double dt, bool rigid_moves);
