/* A membrane that thins with its rate of strain D, by Carreau's law with the flow index n:
 *     nu = nu0 (1 + 2 D:D / rate^2)^((n - 1) / 2) */
#pragma once

#include "scene/problem.h"

/* Sets nu at each data site, and returns the least. The positions are those that a step of this
 * length has made with these velocities. */
double thinning_viscosities(const Cell *cell, const Vec *positions, const Vec *velocities,
                            double dt, double *viscosities);
