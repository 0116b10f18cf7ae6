/* The linear system of membrane/implicit.h, as its iteration takes it. */
#pragma once

#include "membrane/implicit.h"

/* What ties a block of sites to the neighbours in one slot. Each multiplies a difference. */
typedef struct {
    Triple row[3];      /* of the force */
    Triple volume_rate; /* of the site's area */
    Lanes cotangent;    /* of the Laplacian */
    Triple pull;        /* the force of a tension there */
} Coupling;

typedef struct {
    Triple normal, outward; /* the second is the gradient of the volume */
    Triple pull;            /* the force of a uniform tension */
    Lanes drag, over_area;
    Lanes stretching, bending;       /* dt times their stiffnesses */
    Lanes measured, tension, solved; /* tensions: of the present area, the last product, and y */
    Triple inverse[3];               /* of the site's own block */
    Triple pressed;                  /* that times `outward` */
} Site;

struct ImplicitWork {
    Coupling *couplings;
    Site *sites;
    Triple *y, *residual, *direction, *image;
    Quad *first, *second, *third; /* for the neighbours to gather from */
    const SiteMesh *mesh;
    double rigid_excess; /* of the drag, for a rigid motion */
    double tolerance;
    const Rings *rings;
    double pressed; /* the sum of outward . pressed; 0 if the volume is free */
};

KERNEL Triple times(const Triple rows[3], Triple a) {
    return (Triple){triple_dot(rows[0], a), triple_dot(rows[1], a), triple_dot(rows[2], a)};
}

/* It leaves the right side in the residual, and returns the square of the tractions' norm. */
double implicit_assemble(ImplicitWork *work, const Implicit *problem);

/* Adds what the drag of a velocity's rigid part has beyond the sites' own. */
void implicit_add_rigid_drag(const ImplicitWork *work, const Quad *velocity, Triple *forces);
