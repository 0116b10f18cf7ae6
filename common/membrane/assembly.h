/* The assembled linear system of membrane/implicit.h, for assembly.c and implicit.c. */
#pragma once

#include "membrane/implicit.h"

/* The coefficients between a block of sites and their neighbours in one slot of the one-ring.
 * `pull` multiplies the neighbour's tension; the others, the neighbour's value less the site's. */
typedef struct {
    Triple row[3];        /* the 3 by 3 block of the matrix */
    Triple area_gradient; /* the gradient of the site's area by the neighbour's position */
    Lanes cotangent;      /* the Laplacian's weight */
    Triple pull;          /* the gradient of the neighbour's area by the site's position */
} Coupling;

typedef struct {
    Triple normal, outward; /* `outward` is the gradient of the volume */
    Triple pull;            /* the gradient of the site's area by its position */
    Lanes drag, over_area;
    Lanes stretching, bending;       /* dt times their stiffnesses */
    Lanes measured, tension, solved; /* tension: of the present area; in the last product; at y */
    Triple inverse[3];               /* of the site's diagonal block: the preconditioner */
    Triple pressed;                  /* `inverse` times `outward` */
} Site;

struct ImplicitWork {
    Coupling *couplings;
    Site *sites;
    Triple *y, *residual, *direction, *image;
    Quad *first, *second, *third; /* work space by site, for gathers from neighbours */
    const SiteMesh *mesh;
    bool has_springs;
    double own_excess, spin_excess; /* the springs' drags, less Implicit.drag */
    Resistance rigid;               /* springs_resistance */
    const Cytoplasm *cytoplasm;
    const Quad *nucleus;
    double dt, tolerance;
    double cortex;          /* dt sigma */
    Matrix normals_inverse; /* with a cortex; see site_mesh.h */
    const Rings *rings;
    double pressed; /* the sum of outward . pressed; 0 if the volume is free */
};

KERNEL Triple times(const Triple rows[3], Triple a) {
    return (Triple){triple_dot(rows[0], a), triple_dot(rows[1], a), triple_dot(rows[2], a)};
}

/* Puts the right side in work->residual, and returns the squared norm of the tractions. */
double implicit_assemble(ImplicitWork *work, const Implicit *input);

/* Adds to `forces` the extra drag that springs bring, on the rigid part of `velocity`. */
void implicit_add_rigid_drag(const ImplicitWork *work, const Quad *velocity, Triple *forces);
