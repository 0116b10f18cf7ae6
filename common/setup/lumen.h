/* Fits a vessel's surface into a periodic box. */
#pragma once

#include "meshes/facets.h"
#include "scene/domain.h"

/* Makes `axis` the x axis, centres the surface and stretches it to the box's length. Across x it is
 * scaled by `scale`; if that is 0, as along x, or less to fit the box. Drops the end caps, and
 * winds every facet to face the blood. Rejects a surface with holes, or whose ends do not match. */
void lumen_fit(Facets *facets, const Domain *domain, int axis, double scale, const char *name);
