/* A red cell's stress-free shape, where that differs from its resting shape. It has the area of the
 * biconcave cell. */
#pragma once

#include "scene/problem.h"

typedef struct {
    ShapeSource source;
    const char *file, *output; /* for SHAPE_FILE; `output` must not be the same file */
} StressFree;

/* Sets a new cell's stress-free shape, and the resting shape that follows from it. Call after the
 * cell's moduli and sites are set. */
void stress_free_give(Cell *cell, StressFree wanted);

/* Changes an existing cell's stress-free shape. Each site keeps its stress-free area, and the cell
 * keeps its volume. */
void stress_free_change(Cell *cell, StressFree wanted);
