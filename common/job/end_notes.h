/* What a run says as it ends. Both functions are collective. */
#pragma once

#include "step/simulation.h"

/* Prints a note for each thing that threatens the result, with what to do about it. */
void end_notes_threats(const Simulation *simulation);

void end_notes_timing(const Simulation *simulation);
