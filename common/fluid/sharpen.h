/* A filter that undoes, to second order, the smearing of a force by a delta kernel:
 *     f <- (1 + c K) f,    K = -h^2 lap. */
#pragma once

#include "fluid/fluid.h"

typedef struct {
    Fluid *fluid;
    double weight;       /* c */
    Grid band;           /* the grid, cut down to the rows from the bottom that the forces reach */
    VectorField smeared; /* the forces to filter are spread into it, halos included */
} Sharpener;

/* The forces act at heights up to `top`. */
Sharpener sharpen_new(Fluid *fluid, double weight, double top);
void sharpen_free(Sharpener *sharpener);

void sharpen_clear(const Sharpener *sharpener);

/* Adds the filtered force to the fluid's, outside its halos. */
void sharpen_add(const Sharpener *sharpener);

/* Filters a field at the centres, with no normal gradient at the box's walls, and fills its
 * halos. */
void sharpen_scalar(const Sharpener *sharpener, real *field);
