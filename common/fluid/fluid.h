/* The incompressible fluid, stepped by projection method II of Brown, Cortez and Minion (2001). */
#pragma once

#include "fluid/direct.h"
#include "fluid/pcg.h"
#include "fluid/source.h"

typedef struct {
    Domain domain;
    Grid grid;
    VectorField velocity; /* its halos are always filled */
    VectorField force;    /* per volume: spread into it, halos included */
    VectorField middle;   /* of the two-stage scheme; made when it is first needed */
    double drive;         /* the fall of pressure along x, at present */
    real *driven;         /* where it acts, as a field at the centres; null for everywhere */
    real *lumen;    /* at u: 1 in a vessel and within the kernel's reach of it, else 0; or null */
    Source *source; /* optional */
    Pcg *pcg;       /* optional: it then has the pressure, and solves in place of `direct` */
    Halo halo;
    Fourier fourier;
    Direct direct;
    real *plane;
} Fluid;

Fluid *fluid_new(const Domain *domain);
void fluid_free(Fluid *fluid);

/* Beyond a wall, the halo is the odd reflection about the wall's velocity. */
void fluid_fill_halos(Fluid *fluid, VectorField velocity);

void fluid_clear_force(Fluid *fluid);

/* Gathers what was spread into the halos of the force: the adjoint of filling them. */
void fluid_fold_force(Fluid *fluid);

/* The part of that which gathers from beyond the walls. */
void fluid_fold_walls(const Grid *grid, VectorField force);

/* Takes the mean out of the folded force. */
void fluid_balance_force(Fluid *fluid);

/* Each of these uses up the folded force, which must be cleared before its next use. */
void fluid_euler_step(Fluid *fluid, double dt);

/* The flow that the force alone makes in such a step: from rest, between still walls, and with no
 * drive or source. It changes nothing else of the fluid. */
void fluid_respond(Fluid *fluid, double dt, VectorField velocity, void *pressure);
/* Backward Euler for half the step, into `middle`. */
void fluid_first_stage(Fluid *fluid, double dt);

/* Crank-Nicolson for the whole step, with the advection of `middle`. */
void fluid_second_stage(Fluid *fluid, double dt);

/* The memory of the pressure, as the solver in use keeps it. */
void *fluid_pressure_state(const Fluid *fluid, size_t *bytes);

/* On this rank, the largest size of any component, and where it is. */
double fluid_largest(const Fluid *fluid, VectorField field, Vec *where);
