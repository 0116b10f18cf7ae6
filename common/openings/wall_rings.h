/* Cuts a vessel's wall into rings, by the distance along it from the cap of opening 0. */
#pragma once

#include "openings/pipe_network.h"

/* Sets the stations, the pipes' nodes, the counts of both, and the openings' nodes. The nodes come
 * in the order of that distance. */
void rings_find(PipeNetwork *network);
