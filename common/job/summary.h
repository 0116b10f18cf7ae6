/* The notes that a run prints on standard error at its end. All functions are collective. */
#pragma once

#include "step/simulation.h"

/* Prints which guards acted, and for what fraction of the run. */
void summary_note_guards(const Simulation *simulation);

/* Prints a note if any surfaces cross at present. */
void summary_note_crossing(const Simulation *simulation);

void summary_print_timing(const Simulation *simulation);
