/* Platelets near the wall, by the paper's rule. */
#pragma once

#include "base/random.h"
#include "packing/placement.h"

/* Refuses if it finds no room. */
void near_wall_place(Placement *placement, int count, Random *random);
