/* The linearly implicit step of one membrane.
 *
 * The fluid was given the force f of the present shape, with the stiff stresses that the last step
 * left, and moves the sites at u. Backward Euler would give it the force f' of the step's end. The
 * difference moves the sites by about a mobility times itself, so their velocity v obeys
 *
 *     W (v - u) = f' - f,    W = A / m + L.
 *
 * A is the sites' areas and L a Laplacian. Any W below twice the fluid's true resistance is stable
 * at any step, whatever the moduli, and the error vanishes with the step. The caller takes a share
 * theta of the last step's v - u off u, and divides W by 1 - theta: the fluid has by then felt that
 * step's f' and made up for much of it, so this removes most of the error. The stresses that this
 * solve leaves are given to the fluid next; those measured on the new shape would carry an error of
 * second order times a huge modulus.
 *
 * f' is linear in v: the sites' tension and the viscous stress exactly, and the midpoints' energy
 * by its stiffness on the flat triangles, with any compression left out. The unknown is y, which is
 * v less the rigid motion that is nearest to u. The volume is a constraint. Conjugate gradients
 * solve for it, with the inverse of each site's own block as their preconditioner. */
#pragma once

#include <stdbool.h>

#include "membrane/elastic.h"

/* What contacts and bonds do at each site: their part of f' - f at the first guess, and a bound on
 * their stiffness, as its xx, yy, zz and its yz, zx, xy. */
typedef struct {
    Quad *force, *diagonal, *across;
} Springs;

typedef struct {
    const SiteMesh *mesh;
    const RestShape *rest;
    const Moduli *moduli;
    double dt;
    double drag;      /* 1 / m */
    double smoothing; /* mu / h, which scales L */
    double spacing;   /* h */
    /* For each site: the tension and the membrane's viscosity; how far it is coupled to the fluid,
     * or null for wholly; u less that rigid motion; and the force that is known of f' - f, which is
     * all but that of the sites' tension and of the viscosity at the step's end. */
    const real *tension, *viscosity, *coupling;
    const Quad *target, *known;
    const Quad *force; /* f, which with the target sets the scale of the residual */
    bool keeps_volume;
    double volume_rate;     /* the rate at which the volume must then grow */
    const Springs *springs; /* or null */
    double rigid_drag;      /* with springs, which may move the whole cell: 1 / m for that motion */
} Implicit;

/* Work space for cells of up to so many sites. */
typedef struct ImplicitWork ImplicitWork;
ImplicitWork *implicit_work_new(int count);
void implicit_work_free(ImplicitWork *work);

/* Improves y from its last value, and gives it the sites' tension at the step's end as its scalars.
 * Returns the number of iterations, or -1 if they did not converge. */
int implicit_solve(ImplicitWork *work, const Implicit *problem, Quad *y);

/* The same iteration in parts, for cells that springs join into one system. */
typedef struct {
    double weighted, traction; /* the squares of two norms of the residual */
    double tolerance;          /* of the second */
} Residual;

Residual implicit_begin(ImplicitWork *work, const Implicit *problem, const Quad *y);
/* Takes the next direction, which keeps a share of the last. Returns its product with its image. */
double implicit_turn(ImplicitWork *work, double kept, Quad *direction);
/* The springs' forces are those that the direction meets, or null. */
Residual implicit_advance(ImplicitWork *work, double step, const Quad *forces);
void implicit_end(const ImplicitWork *work, Quad *y);
