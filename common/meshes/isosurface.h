/* The surface on which a field is zero, by marching tetrahedra. */
#pragma once

#include "base/nearest.h"
#include "meshes/stl.h"

/* Adds its facets within the bounds, about `fineness` across, each facing where the field is
 * negative. The field changes at most twice as fast as distance. */
void isosurface_add(Facets *facets, DistanceField *field, const void *context, Bounds bounds,
                    double fineness);
