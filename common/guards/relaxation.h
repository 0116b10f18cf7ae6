/* Relaxation of a membrane at the scale of its data sites, for the strain and aliasing guards.
 *
 * Each site moves along its force F for each area, by less than would make the finest wave k of
 * strain or of bending overshoot. That is a damped Jacobi sweep:
 *     X += share (F_along / (k^2 M) + F_normal / (k^2 (M + kappa k^2))),
 * with the wave modulus M. Strain that the fluid can feel is relieved far faster by the flow. */
#pragma once

#include "membrane/cells.h"

/* Relaxes the chosen cells for a time. The finest strain falls in `slowness` times the time
 * viscosity h / M, in which the fluid relaxes the finest strain that it can feel. */
void relaxation_sweep(Cells *cells, const bool *chosen, double time, double slowness);
