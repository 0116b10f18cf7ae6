/* Makes the rigid surfaces hold, to a tolerance, in a step of the fluid that has been taken with a
 * guess of their load. */
#pragma once

#include "rigid/preconditioner.h"

/* The wall, and the rigid cells. Each group's residual is measured as one. */
enum { GROUP_WALL, GROUP_CELLS, GROUPS };

/* On the root mean square of the residual: a share of h / mu times that of the load along the
 * surfaces, and a speed. So the first is how many spacings they may seem to be out of place. */
typedef struct {
    double offset, speed;
    double leak; /* a bound on lubrication_leak, too */
} Tolerance;

/* A backward Euler step that has been taken, and the velocity to hold, which has this multiple of
 * the step's result. */
typedef struct {
    double dt, multiple;
    VectorField velocity;
} FluidStage;

typedef struct {
    Equation equation;
    Preconditioner preconditioner;
    Vec *load, *residual;
    Vec *outside_slip; /* as equation_residual takes it */
    Twist *twists;     /* of each own rigid cell */
    double responses;  /* how often the fluid was solved for it */
    double *weight;    /* work space */
    Vec *change;       /* likewise */
} RigidSolver;

/* It takes the equation, to free. */
RigidSolver solver_new(Equation equation);
/* The same wall, with other cells. It takes the surfaces, to free. */
void solver_change_cells(RigidSolver *solver, Surfaces surfaces);
void solver_free(RigidSolver *solver);

/* Corrects the load and the fluid together, and leaves the residual and the twists. Returns whether
 * the surfaces hold. All ranks call it together. */
bool solver_enforce_no_slip(RigidSolver *solver, const FluidStage *stage, Tolerance tolerance);
