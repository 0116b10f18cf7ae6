/* Bulk measures of the flow: pressure gradient, flow rate and wall shear. */
#pragma once

#include "analysis/trajectory.h"

/* The flow in one frame, or its mean over several. */
typedef struct {
    double gradient, flow_rate, wall_stress, top_shear_rate;
    double sliding;         /* the top wall's speed relative to the bottom */
    double carried;         /* the flow rate if all blood moved with the top wall */
    double gross_flow_rate; /* with the backward flow counted as forward */
} Flow;

/* Returns sum + weight * term. */
Flow flow_add_scaled(Flow sum, double weight, Flow term);

/* wall_stress is that on the immersed wall if there is one, else on the bottom of the box. */
Flow flow_in_frame(const Trajectory *trajectory);
