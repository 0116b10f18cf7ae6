/* Steps that measure how a scene answers its driving, and are then forgotten. */
#pragma once

#include "step/simulation.h"

/* Finds what it takes to hold a flow rate, or the openings' pressures, unless the state has that
 * already. All ranks call it together. */
void trials_calibrate(Simulation *simulation, double dt);
