/* Advection of a field by the fluid:  dc/dt + u . grad c = 0.
 *
 * It is split by direction. Each sweep is Leonard's (1991) scheme of third order, limited so that
 * it makes no new extremum, and carries the density that the earlier sweeps left (Easter, 1993). So
 * a uniform field stays uniform, and the sum over the grid is kept. It knows nothing of the phases:
 * their surfaces move with the fluid, and each field is continued beyond its own. */
#pragma once

#include "solutes/phases.h"

/* How many substeps keep the Courant number within the scheme's limit; 0 for a fluid at rest, or
 * one that has diverged. Collective over all ranks, as are the other functions. */
int transport_substeps(const Grid *grid, VectorField velocity, double dt);

/* One substep. `work` is two spare fields. */
void transport_advect(const Grid *grid, Halo *halo, VectorField velocity, double dt, real *field,
                      real *const work[2]);

/* Continues each field that is not null beyond its phase. Behind a sealed surface it takes the mean
 * of its neighbours, and behind an open one the value of the phase that is there. openness[p], from
 * 0 to 1, is that of the surface between p and the plasma. */
void transport_extend(Phases *phases, real *const fields[PHASES], const double openness[PHASES],
                      real *work);
