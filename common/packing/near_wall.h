/* Platelets near the wall, by the paper's rule. */
#pragma once

#include "base/random.h"
#include "packing/placement.h"

/* Returns how many it finds room for. */
int near_wall_place(Placement *placement, int count, Random *random);
