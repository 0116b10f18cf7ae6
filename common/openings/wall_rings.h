/* Cuts a vessel's wall into rings, by the distance along it from the end wall of opening 0. */
#pragma once

#include "openings/pipe_network.h"

/* Sets the network's stations, ends, node_count and pipe_count, and the pipes' nodes. The nodes are
 * numbered in order of that distance. */
void wall_rings_find(PipeNetwork *network);
