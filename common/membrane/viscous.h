/* A membrane's viscous stress, on the flat triangles of its sites. */
#pragma once

#include "membrane/rings.h"

/* Sets `along_edges` to the stress 2 nu D of `velocity`, as a tension per unit length along each
 * edge, and `rates` to 2 D:D at each site. The scalar of each point is its nu. */
void viscous_stress(const Rings *rings, const Quad *points, const Quad *velocity,
                    double *along_edges, double *rates);
