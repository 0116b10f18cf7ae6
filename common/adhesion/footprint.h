/* A force at one point would draw a membrane into a spike, which is sharper on each finer grid. So
 * the bonds' load is smoothed over the surface, with the same sum and the same torque. */
#pragma once

#include "membrane/cells.h"

/* `load` has a force for each data site. It also gets the couple, over the whole cell. */
void footprint_spread(const Domain *domain, const Member *member, Vec couple, Vec *load);
