/* Red cells in the paper's staggered rows. */
#pragma once

#include "base/random.h"
#include "packing/placement.h"

/* Returns false, and adds nothing, if the rows have too few free places. */
bool rows_place(Placement *placement, int count, Random *random);
