/* The shear stress around each cell, mu sqrt(2 E : E), and its integral over time.
 *
 * It is the mean at a few points in the plasma, a fixed distance from the membrane, and is found
 * once in a cycle. */
#pragma once

#include "step/simulation.h"

/* Call at the end of a step, with the images where the fluid was solved. Collective over all ranks.
 */
void stress_dose_step(Simulation *simulation, double dt);
