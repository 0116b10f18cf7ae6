/* Dense packing: new cells start shrunken, and grow while they push each other aside. */
#pragma once

#include "base/random.h"
#include "packing/placement.h"

/* Adds the cells as near to `poses` as they fit, and closes the placement. Existing cells are
 * pushed aside too. Exits with an error if the cells jam. */
void pack_grow(Placement *placement, const Pose *poses, int count, Random *random);
