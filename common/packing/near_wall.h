/* Places platelets near the wall, by the paper's rule. */
#pragma once

#include "base/random.h"
#include "packing/placement.h"

/* Places up to `count` platelets, and returns how many were placed. */
int near_wall_place(Placement *placement, int count, Random *random);
