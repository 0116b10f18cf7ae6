/* The starting positions of the cells that packing grows. */
#pragma once

#include "base/random.h"
#include "packing/placement.h"

/* A new cell's starting size, over its full size. */
#define SEED_SCALE 0.25

/* Returns poses spread evenly through the blood, which may overlap. The caller frees the result. */
Pose *seeds_scatter(const Placement *placement, int count, Random *random);

/* Returns a copy of `poses`, with each centre moved if need be to a nearby point where its shrunken
 * cell touches nothing. The caller frees the result. */
Pose *seeds_near(const Placement *placement, const Pose *poses, int count, Random *random);
