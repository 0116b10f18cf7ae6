/* What a run says of itself on standard error. All ranks call these together. */
#pragma once

#include "step/simulation.h"

/* Tells which guards acted, and for how much of the run. */
void summary_note_guards(const Simulation *simulation);

/* Tells if surfaces cross in the frame of the root's scene. */
void summary_note_crossing(const Scene *scene);

void summary_print_timing(const Simulation *simulation);
