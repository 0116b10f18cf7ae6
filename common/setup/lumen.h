/* A vessel's surface from an STL file, made ready for a periodic box. */
#pragma once

#include "meshes/stl.h"
#include "scene/domain.h"

/* Turns its `axis` to x; scales it, by the box's length if `scale` is 0, and centres it; drops its
 * end caps; and turns every facet to face the blood. Refuses a surface with holes, or whose ends do
 * not match. */
void lumen_fit(Facets *facets, const Domain *domain, int axis, double scale, const char *name);
