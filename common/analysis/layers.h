/* How the cells' volume is shared among layers one spacing thick: the grid's rows, or rings around
 * the line along x through the middle of the box. */
#pragma once

#include "analysis/trajectory.h"

typedef enum { IN_ROWS, IN_RINGS } Layering;

/* Adds the volume of the shown cells of one kind, in the present frame, to each layer's total. What
 * lies past the last goes to it. */
void layers_add(const Trajectory *trajectory, CellKind kind, Layering layering, double *volumes,
                int count);
