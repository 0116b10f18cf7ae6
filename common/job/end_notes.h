/* The notes that a run prints on standard error at its end. All functions are collective. */
#pragma once

#include "step/simulation.h"

/* Prints which guards acted, and for what fraction of the run. */
void end_notes_guards(const Simulation *simulation);

/* Prints a note if any surfaces cross at present. */
void end_notes_crossing(const Simulation *simulation);

void end_notes_timing(const Simulation *simulation);
