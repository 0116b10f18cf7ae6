/* The surface on which a field is zero, by marching tetrahedra. */
#pragma once

#include "base/nearest.h"
#include "meshes/stl.h"

/* Appends the surface's facets within `bounds`, about `fineness` across, each facing the side where
 * the field is negative. The field's gradient must be at most 2 in magnitude. */
void isosurface_add(Facets *facets, DistanceField *field, const void *context, Bounds bounds,
                    double fineness);
