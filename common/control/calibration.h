/* Steps that measure how a scene answers its driving, and are then forgotten. */
#pragma once

#include "step/simulation.h"

/* Finds what it takes to hold a flow rate, or the openings' pressures, unless the state has that
 * already. All ranks call it together. */
void calibration_run(Simulation *simulation, double dt);
