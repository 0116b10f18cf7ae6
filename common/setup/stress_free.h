/* A red cell's stress-free shape, where that is not the shape in which it rests. It has the area of
 * the biconcave cell. */
#pragma once

#include "scene/problem.h"

typedef struct {
    ShapeSource source;
    const char *file, *output; /* for SHAPE_FILE; the output may not be that file */
} StressFree;

/* Gives a new cell that shape, and the one in which it then rests. Its moduli and sites are set. */
void stress_free_give(Cell *cell, StressFree wanted);

/* Gives it to a cell that is there. Each site keeps its stress-free area, and the cell its volume.
 */
void stress_free_change(Cell *cell, StressFree wanted);
