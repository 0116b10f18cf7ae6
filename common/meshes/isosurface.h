/* The surface on which a field is zero, by marching tetrahedra. */
#pragma once

#include "meshes/facets.h"

/* Emits the surface's facets within `bounds`, about `fineness` across, each facing the side where
 * the field is negative. The field's gradient must be at most 2 in magnitude. */
void isosurface_emit(DistanceField *field, const void *context, Bounds bounds, double fineness,
                     FacetSink *sink, void *sink_context);
