/* The flow as a whole. */
#pragma once

#include "analysis/trajectory.h"

/* The flow in one frame, or its mean over several. */
typedef struct {
    double gradient, flow_rate, wall_stress, top_shear_rate;
    double sliding, carried; /* the top's speed past the bottom, and the flow that both carry */
} Flow;

/* sum + share term */
Flow flow_step(Flow sum, double share, Flow term);

/* The stress is that on the immersed wall if there is one, and else on the bottom of the box. */
Flow flow_in_frame(const Trajectory *trajectory);
