/* How the cells' volume is shared among layers one spacing thick: the grid's rows, or rings around
 * the line along x through the middle of the box. */
#pragma once

#include "scene/table.h"

typedef enum { IN_ROWS, IN_RINGS } Layering;

/* Adds the volume of one kind in one frame to each layer's total. What lies past the last goes to
 * it. */
void layers_add(const Problem *problem, const Frame *frame, CellKind kind, Layering layering,
                double *volumes, int count);
