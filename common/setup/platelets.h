/* Platelets near the wall, by the paper's rule. */
#pragma once

#include "base/random.h"
#include "setup/crowd.h"

/* Refuses if it finds no room. */
void platelets_place_at_wall(Crowd *crowd, int count, Random *random);
