/* A cell's outline as it is seen along y: the edge of its shadow on the plane of x and z. */
#pragma once

#include "base/vec.h"

typedef struct {
    double area;
    double deformation; /* 1 - 2 sqrt(pi area) / perimeter, as deformability cytometers have it */
    /* (L - W) / (L + W), of the ellipse with the shadow's second moments, as ektacytometers have it
     */
    double elongation;
} Outline;

Outline outline_of(const Vec *points, int count);
