/* The wall of a network of tubes. Its facets are made as they are needed, and never stored. */
#pragma once

#include "meshes/free_ends.h"
#include "meshes/open_mesh.h"

typedef struct {
    Tubes tubes;
    double fineness;
    Rims rims;
    FreeEnd *ends; /* one for each rim */
    double *reach; /* each end's cut goes this far from its centre */
    Boxes *cuts;
} NetworkSurface;

/* Junctions are rounded, and free ends are cut square. The facets are about `fineness` across.
 * Rejects a network with a free end that touches another tube. */
NetworkSurface network_surface_new(const Network *network, double fineness, const char *name);
void network_surface_free(NetworkSurface *surface);

FacetStream network_surface_facets(const NetworkSurface *surface);
