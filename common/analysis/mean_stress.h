/* The stress of the suspension, averaged over the box (Batchelor, 1970):
 *
 *     sigma = 2 mu E - rho <u' u'> - (1 / V) sum of x f',
 *
 * where the sum is over all forces f on the fluid. Those within a cell have no net force, and give
 * its stresslet. Each force of films, contact, aggregation or a bond counts with the gap that it
 * acts across, so the sum depends on no origin and no choice of periodic images. */
#pragma once

#include "analysis/trajectory.h"

/* Returns that stress without the plasma's 2 mu E, but for a pressure. It is NaN if the frame does
 * not record the cells' stresses. */
Matrix mean_stress_added(Trajectory *trajectory);
