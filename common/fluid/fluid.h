/* The incompressible fluid, stepped by projection method II of Brown, Cortez and Minion (2001). */
#pragma once

#include "fluid/direct.h"
#include "fluid/pcg.h"
#include "fluid/source.h"

typedef struct {
    Domain domain;
    Grid grid;
    VectorField velocity; /* its halos are always filled */
    VectorField force;    /* per unit volume; forces are spread into it, halos included */
    VectorField middle; /* the velocity at the middle of a two-stage step; allocated on first use */
    double drive;       /* the present driving pressure gradient, -dp/dx */
    real *driven;       /* the fraction of `drive` at each centre; null for 1 everywhere */
    real *lumen;    /* at u: 1 in a vessel and within the kernel's reach of it, else 0; or null */
    Source *source; /* optional */
    struct HeldFlow *held; /* set if the flow rate is held */
    Pcg *pcg;              /* optional; if set, it holds the pressure and replaces `direct` */
    Halo halo;
    Fourier fourier;
    Direct direct;
    real *plane;
} Fluid;

Fluid *fluid_new(const Domain *domain);
void fluid_free(Fluid *fluid);

/* Beyond a wall, the halo is the odd reflection about the wall's velocity. */
void fluid_fill_halos(Fluid *fluid, VectorField velocity);

/* Adds rate (y - Y / 2) to u, halos included. */
void fluid_add_shear(Fluid *fluid, double rate);

void fluid_clear_force(Fluid *fluid);

/* Adds the force's halos to the points that they are copies of: the adjoint of filling them. */
void fluid_fold_force(Fluid *fluid);

/* The part of fluid_fold_force for the halos beyond the walls. */
void fluid_fold_walls(const Grid *grid, VectorField force);

/* Adds a force per unit volume to the folded force. */
void fluid_add_uniform_force(Fluid *fluid, Vec force);
/* Takes the mean out of the folded force. */
void fluid_balance_force(Fluid *fluid);

/* A backward Euler step. It, fluid_respond and both stages overwrite the folded force, which must
 * be cleared before its next use. */
void fluid_euler_step(Fluid *fluid, double dt);

/* Sets the flow that the force and the gradient `drive` alone make in such a step: from rest,
 * between still walls, and with no source. The fluid's own velocity and pressure do not change. */
void fluid_respond(Fluid *fluid, double dt, double drive, VectorField velocity, void *pressure);

/* Backward Euler for half the step, into `middle`. */
void fluid_first_stage(Fluid *fluid, double dt);

/* Crank-Nicolson for the full step, with the advection of `middle`. */
void fluid_second_stage(Fluid *fluid, double dt);

/* The memory of the pressure, as the solver in use keeps it. */
void *fluid_pressure_state(const Fluid *fluid, size_t *bytes);

/* Returns the largest magnitude of any component on this rank, and sets `where` to its position. */
double fluid_largest(const Fluid *fluid, VectorField field, Vec *where);
