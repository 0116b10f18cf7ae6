/* Marks which grid cells hold blood, and which lie behind the immersed wall. */
#pragma once

#include "step/simulation.h"

/* Sets the fluid's `driven` and `lumen`, where they are needed. Collective over all ranks. */
void blood_side_mark(Simulation *simulation);
