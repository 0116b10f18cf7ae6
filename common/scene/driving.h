/* What drives the flow at a given time, and estimates of the response of plasma without cells. */
#pragma once

#include "scene/table.h"

/* The steady pressure gradient that plasma would need, with the flow rate multiplied by `pulse` and
 * the walls' speeds by `wall_factor`. */
double driving_steady_gradient(const Problem *problem, double pulse, double wall_factor);

/* If the flow rate is prescribed, sets pressure_gradient to the steady estimate for it. */
void driving_estimate_gradient(Problem *problem);

/* Returns a steady domain with the walls' speeds and the pressure gradient at the frame's time. */
Domain driving_in_frame(const Problem *problem, const Frame *frame);

/* The flow rate along x through the whole box, from the mean of u at each y of the grid. */
double driving_flow_rate(const Domain *domain, const double *mean_u);

/* The periodic images at the time of a frame. */
Images driving_images(const Domain *domain, const Frame *frame);
