/* Bringing the ranks' state to the root, and into the run's files. All ranks call these together.
 */
#pragma once

#include "job/checkpoint.h"
#include "step/simulation.h"

/* Whatever frame and fields are due now, short of the end. */
void record_due(Journal *journal, Simulation *simulation);

/* Makes the present the output's last frame, with all that is needed to go on from it. */
void record_last(Journal *journal, Simulation *simulation);

void record_checkpoint(Journal *journal, Simulation *simulation);
