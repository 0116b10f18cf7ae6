/* The linearly implicit step of one membrane.
 *
 * The fluid was given the force f of the present shape, with the stiff stresses that the last step
 * left, and moves the sites at u. Backward Euler would give it the force f' of the step's end. The
 * difference moves the sites by about a mobility times itself, so their velocity v obeys
 *
 *     W (v - u) = f' - f,    W = A / m + L.
 *
 * A is the sites' areas and L a Laplacian. Any W below twice the fluid's true resistance is stable
 * at any step, whatever the moduli, and the error vanishes with the step. The caller subtracts a
 * fraction theta of the last step's v - u from u, and divides W by 1 - theta: the fluid has by then
 * received that step's f' and made up for much of it, so this removes most of the error. The
 * stresses that this solve leaves are given to the fluid next; those measured on the new shape
 * would carry an error of second order times a huge modulus.
 *
 * f' is linear in v: the sites' tension and the viscous stress exactly, and the midpoints' energy
 * by its stiffness on the flat triangles, with any compression left out. The unknown is y, which is
 * v less the rigid motion that is nearest to u. The volume is a constraint. Conjugate gradients
 * solve for y, preconditioned by the inverse of each site's 3 by 3 diagonal block. With springs,
 * the inverse of the rigid motions' 6 by 6 block is added to that. */
#pragma once

#include <stdbool.h>

#include "membrane/cytoplasm.h"
#include "membrane/elastic.h"
#include "membrane/resistance.h"

/* Contacts and bonds, at each site. `force` is their part of f' - f at the first guess. A bound on
 * their stiffness has its xx, yy and zz in `diagonal`, and its yz, zx and xy in `across`. */
typedef struct {
    Quad *force, *diagonal, *across;
    /* They may move the whole cell. These replace 1 / m for its spin and for its translation. */
    double spin_drag, own_drag;
} Springs;

/* A bound on the resistance to a rigid motion, of the springs and of `spin_drag`. */
Resistance springs_resistance(const Springs *springs, const SiteMesh *mesh);

typedef struct {
    const SiteMesh *mesh;
    const RestShape *rest;
    const Moduli *moduli;
    double dt;
    double drag;      /* 1 / m */
    double smoothing; /* mu / h, which scales L */
    double spacing;   /* h */
    /* The arrays have one entry per site. */
    const real *tension, *viscosity; /* of the membrane */
    const real *coupling;            /* the weight of cells_coupling; null for 1 everywhere */
    const Quad *target;              /* u less its nearest rigid motion */
    const Quad *known; /* f' - f, without the sites' tension and the viscous stress in f' */
    const Quad *force; /* f, which with the target sets the scale of the residual */
    bool keeps_volume;
    double volume_rate;     /* with `keeps_volume`: the required rate of change of volume */
    const Springs *springs; /* or null */

    const Cytoplasm *cytoplasm; /* or null; its stress is then left out of `known` too */
    const Quad *nucleus;        /* the stiffness of membrane/nucleus.h, or null */
    /* The part of the spin, left out of y, that is a flow along the surface under a standing shape.
     * A cortex then resists only the normal motion of the two together. */
    Vec circulation;
} Implicit;

/* Work space for cells of up to `count` sites. */
typedef struct ImplicitWork ImplicitWork;
ImplicitWork *implicit_work_new(int count);
void implicit_work_free(ImplicitWork *work);

/* Solves for `y`, starting from its present value, and sets its scalars to the sites' tension at
 * the step's end. Returns the number of iterations, or -1 if they did not converge. */
int implicit_solve(ImplicitWork *work, const Implicit *input, Quad *y);

/* The rest are the stages of implicit_solve, for cells that springs join into one system. */
typedef struct {
    double weighted, traction; /* r . (preconditioned r), and the sum of r . r / A */
    double tolerance;          /* on `traction` */
} Residual;

Residual implicit_begin(ImplicitWork *work, const Implicit *input, const Quad *y);
/* Sets the search direction d to the preconditioned residual plus `beta` times the last d, and
 * copies it to `direction` unless that is null. Returns d . (matrix times d). */
double implicit_next_direction(ImplicitWork *work, double beta, Quad *direction);
/* Adds `step` times d to y. `forces` are the springs' forces for the motion d, or null. */
Residual implicit_advance(ImplicitWork *work, double step, const Quad *forces);
void implicit_end(const ImplicitWork *work, Quad *y);
