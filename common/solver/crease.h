/* The guard against creases.
 *
 * The fluid cannot see a fold much sharper than the grid, so there neither bending nor the area
 * modulus can push back, and the fold closes on itself whatever the time step. As a cell nears that
 * state, its bending is stiffened wherever it is sharply curved, which holds the fold at a radius
 * that the grid resolves. At other times the guard does nothing. */
#pragma once

#include "membrane/measure.h"

Crease crease_guard(const Cell *cell, const Measure *measure, const SiteMeasure *sites, double spacing);
