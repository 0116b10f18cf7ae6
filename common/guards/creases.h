/* Two guards for a cell that the flow has deformed past what its discretisation can bear. No time
 * step cures either fault, and at other times the guards do nothing. */
#pragma once

#include "membrane/measure.h"

/* The fluid cannot see a fold much sharper than the grid, so there neither bending nor the area
 * modulus can push back, and the fold closes on itself. As a cell nears that state, its bending is
 * stiffened wherever it is sharply curved, which holds the fold at a radius that the grid resolves.
 */
Crease guard_crease(const Cell *cell, const Measure *measure, const SiteMeasure *sites,
                    double spacing);

/* Data sites drawn far apart sample the flow too sparsely. Strain that the fluid cannot feel then
 * drives an alias that it can, and may grow within tens of µs. Such a cell relaxes at every step.
 */
bool guard_is_strained(const Cell *cell, const Measure *measure, const SiteMeasure *sites,
                       double spacing);
