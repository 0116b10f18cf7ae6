/* The surface that a wall's points describe, as facets. It is the zero of
 * boundaries_mean_height. An open vessel's is cut off at its openings. */
#pragma once

#include "gaps/boundaries.h"
#include "meshes/facets.h"

typedef struct {
    Boundaries boundaries;
    Bounds bounds;
    bool of_obstacles; /* which facets the stream has */
} WallSurface;

WallSurface wall_surface_new(const Problem *problem);
void wall_surface_free(WallSurface *surface);

/* The facets of ROLE_LINING or of ROLE_OBSTACLE. A stream is valid until the next call. */
FacetStream wall_surface_facets(WallSurface *surface, WallRole role);
