/* The membranes of --reference: the paper's explicit forces, from the interpolant through all data
 * sites, spread from the sample sites. reference/force.c has their equations. */
#pragma once

#include "coupling/mobility.h"
#include "coupling/route.h"
#include "reference/batch.h"

/* The largest gain (see coupling/mobility.h) of any membrane at the step `dt`. */
double paper_membranes_gain(const Problem *problem, const Waves *waves, double dt);

/* Adds the sample sites of the flexible cells to the route, with their forces. */
void paper_membranes_route(const Batches *batches, const Cells *cells, Route *route);
