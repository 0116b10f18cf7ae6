/* Keeps a vessel from leaking under the pressure within it.
 *
 * A uniform pressure on a closed wall should spread to a gradient, and move nothing. The kernel
 * leaves a part e that is none, and that pumps plasma along and through the wall. It is small, but
 * in a long stenosis the pressure is hundreds of times the shear stress. So the force is corrected
 * by f <- f - p e, where p is the normal load, averaged over about eight spacings. */
#pragma once

#include "fluid/fluid.h"
#include "rigid/surfaces.h"

typedef struct {
    const Grid *grid;
    int n[3], count;      /* of the nodes of a coarse lattice, which is periodic */
    int *node;            /* the nearest, to each own point of the wall */
    double *sums;         /* at each node, of those points' normal forces */
    VectorField spurious; /* e, over the area that is interpolated from the nodes */
    real *row;            /* work space */
} LeakCorrection;

/* `flow` is that of a normal load of 1, which is e times `scale`. All ranks call these together. */
LeakCorrection leak_correction_new(const Grid *grid, const Surfaces *surfaces, VectorField flow,
                                   double scale);
void leak_correction_free(LeakCorrection *correction);

/* Adds the correction for this load, outside the halos. */
void leak_correction_add(const LeakCorrection *correction, const Surfaces *surfaces,
                         const Vec *load, VectorField force);
