/* The wall of a network of tubes. */
#pragma once

#include "meshes/network.h"

/* Junctions are rounded, and free ends are cut square. The facets are about `fineness` across.
 * Rejects a network in several pieces, or with a free end that touches another tube. */
OpenMesh network_surface(const Network *network, double fineness, const char *name);
