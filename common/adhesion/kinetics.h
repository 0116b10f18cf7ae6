/* The making and breaking of bonds. Each receptor has a clock, which starts at a random number with
 * an exponential distribution, and runs down at the rate of its next event:
 *
 *     d clock / dt = -k_on if it is free and within reach,    -k_off(F) if it is bound.
 *
 * So events have the right statistics at any step, and several may fall within one. The random
 * number follows from the seed, the cell, the receptor and the count of its earlier draws. */
#pragma once

#include "adhesion/adhesive_cells.h"

/* Sets the state's seed. If it differs from the old one, the clocks are drawn again; they are
 * memoryless, so that changes no statistics. */
void kinetics_adopt(State *state, double seed);

void kinetics_step(const Adhesion *adhesion, const AdhesiveCell *adhesive, double dt);
