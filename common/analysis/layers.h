/* The distribution of the cells' volume over layers one spacing thick: the grid's rows, or rings
 * around the line along x through the middle of the box. */
#pragma once

#include "analysis/trajectory.h"

typedef enum { IN_ROWS, IN_RINGS } Layering;

/* Adds to `volumes` the volume in each layer of the present frame's selected cells of one kind.
 * Volume beyond the last layer is added to the last. */
void layers_add(const Trajectory *trajectory, CellKind kind, Layering layering, double *volumes,
                int count);
