/* Sums and means over the whole fluid. Collective over all ranks. */
#pragma once

#include "fluid/fluid.h"
#include "scene/table.h"

/* Sets the frame's mean profiles, flow rate, kinetic energy and Reynolds stress. */
void means_describe(const Fluid *fluid, Frame *frame);

/* The flow rate along x: within a vessel, or else through the whole box. The box's walls are at
 * rest unless `sliding`. */
double means_flow_rate(const Fluid *fluid, VectorField velocity, bool sliding);
