/* The fluid's speed, or a solute, on a plane normal to one axis of the box. */
#pragma once

#include "scene/reader.h"

typedef struct {
    int axis;
    double position;
} Plane;

/* Returns in-plane axis 0 or 1, in the order of a stored field's dimensions: y, z, x. */
static inline int plane_axis(Plane plane, int which) {
    return (const int[3][2]){{1, 2}, {2, 0}, {1, 0}}[plane.axis][which];
}

/* Returns the speeds at the grid's cell centres, as [in-plane axis 0][in-plane axis 1], by linear
 * interpolation. The caller frees the result. */
double *section_speeds(const Reader *reader, int fields, Plane plane);

/* The same for a solute, as in concentration.h. It jumps at surfaces, so the nearest layer is
 * taken. */
double *section_solute(const Reader *reader, int fields, Plane plane, int solute);
