/* What each compartment holds, and the projection of a field on to that.
 *
 * Advection keeps a field's sum over the whole grid, but not over a compartment, whose surface it
 * does not see. So each compartment's mean concentration is kept apart, in double precision, and
 * changes only by what is booked to it. After advection the field is moved to that mean by
 *
 *     c' = c + a c (1 - c / c_max),    |a| <= 1,
 *
 * which leaves a uniform field, an empty place and a maximum as they are. Collective over all
 * ranks. */
#pragma once

#include "solutes/phases.h"

/* Sets `means` to the field's mean in each compartment of a phase that the grid has, times
 * `factor`. A NaN stays. */
void ledger_measure(const Phases *phases, Phase phase, real *field, double factor, double *means);

/* Gives the field those means, over `factor`; a mean of NaN asks for nothing. Returns the sum of
 * the sizes of the changes in the amounts. `means` has an entry for every compartment. */
double ledger_restore(const Phases *phases, Phase phase, real *field, double factor,
                      const double *means);
