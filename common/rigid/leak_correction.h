/* Keeps a vessel from leaking under the pressure within it.
 *
 * A uniform pressure on a closed wall should spread to a gradient, and move nothing. The kernel
 * leaves a part e that is not a gradient, which pumps plasma along and through the wall. That part
 * is small, but in a long stenosis the pressure is hundreds of times the shear stress. So the force
 * is corrected by f <- f - p e, where p is the normal load, averaged over about eight spacings. */
#pragma once

#include "fluid/fluid.h"
#include "rigid/surfaces.h"

typedef struct {
    const Grid *grid;
    int n[3], count;      /* of the nodes of a coarse lattice, which is periodic */
    int *node;            /* the nearest node to each local wall point */
    double *sums;         /* at each node, the sum of its wall points' normal forces */
    VectorField spurious; /* e, divided by the wall area interpolated from the nodes */
    real *row;            /* work space */
} LeakCorrection;

/* `flow` is the flow due to a unit normal load, and equals e times `scale`. leak_correction_new and
 * leak_correction_add are collective over all ranks. */
LeakCorrection leak_correction_new(const Grid *grid, const Surfaces *surfaces, VectorField flow,
                                   double scale);
void leak_correction_free(LeakCorrection *correction);

/* Adds the correction for this load to `force`, except in its halos. */
void leak_correction_add(const LeakCorrection *correction, const Surfaces *surfaces,
                         const Vec *load, VectorField force);
