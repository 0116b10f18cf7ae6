/* A membrane's viscous stress, on the flat triangles of its sites. */
#pragma once

#include "membrane/rings.h"

/* The tension for each length along each edge that is the stress 2 nu D of a velocity, and 2 D:D at
 * each site. The scalar of each point is its nu. */
void viscous_stress(const Rings *rings, const Quad *points, const Quad *velocity,
                    double *along_edges, double *rates);
