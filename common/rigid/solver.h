/* Enforces the no-slip condition on the rigid surfaces, to a tolerance, after a fluid step that was
 * taken with a guess of their load. */
#pragma once

#include "rigid/preconditioner.h"

/* The wall, and the rigid cells. Each group has its own norm of the residual. */
enum { GROUP_WALL, GROUP_CELLS, GROUPS };

/* The root mean square of the residual may be `speed`, plus `offset` times h / mu times that of the
 * tangential load. So `offset` is how many spacings the surfaces may seem to be out of place. */
typedef struct {
    double offset, speed;
    double leak; /* a bound on lubrication_leak, too */
} Tolerance;

typedef struct {
    NoSlipEquation equation;
    Preconditioner preconditioner;
    Vec *load, *residual;
    Vec *outside_slip; /* as equation_residual takes it */
    Twist *twists;     /* of each local rigid cell */
    double responses;  /* the number of fluid solves so far */
    double *weight;    /* work space */
    Vec *change;       /* work space */
} RigidSolver;

/* Takes ownership of `equation`. */
RigidSolver solver_new(NoSlipEquation equation);
/* Replaces the cells; the wall must be the same. Takes ownership of `surfaces`. */
void solver_change_cells(RigidSolver *solver, Surfaces surfaces);
void solver_free(RigidSolver *solver);

/* Corrects the load and the fluid together, and sets `residual` and `twists`. Returns whether the
 * no-slip condition is met. Collective over all ranks. */
bool solver_enforce_no_slip(RigidSolver *solver, FluidStage stage, Tolerance tolerance);
