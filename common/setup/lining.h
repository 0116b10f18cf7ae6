/* Samples a surface of facets as wall points. */
#pragma once

#include "meshes/stl.h"
#include "scene/scene.h"

/* Widths, in grid spacings. A vessel must be as wide as the kernel, and its flow is then right to
 * within 6%. At WELL_RESOLVED_VESSEL the error is 2%. */
static const double NARROWEST_VESSEL = 4, WELL_RESOLVED_VESSEL = 8;

/* Appends points to the scene's wall. There must be at least one facet, and all must face the
 * blood. */
void lining_add(Scene *scene, const Facets *facets, WallRole role);
