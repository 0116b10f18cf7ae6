/* Trial steps that measure a scene's response to its driving, and are then undone. */
#pragma once

#include "step/simulation.h"

/* Calibrates the feedback that holds the openings' pressures, unless the state is
 * calibrated already. Collective over all ranks. */
void calibration_run(Simulation *simulation, double dt);
