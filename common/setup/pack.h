/* Dense packing: new cells start shrunken, and grow while they push each other aside. */
#pragma once

#include "base/random.h"
#include "setup/crowd.h"

/* Poses spread evenly through the blood, which may overlap. Free them. */
Pose *pack_scatter(const Crowd *crowd, int count, Random *random);

/* Adds the cells as near to their poses as they fit, and closes the crowd. The cells that were
 * there give way too. Refuses if they jam. */
void pack_grow(Crowd *crowd, const Pose *poses, int count, Random *random);
