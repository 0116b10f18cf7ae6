/* A nucleus, as an elastic ball that resists being squeezed by its cell's membrane. A site at a
 * distance r from its centre, less than its radius R, bears the pressure
 *
 *     p = (Y / 3) ((R / r)^4 - (r / R)^2),
 *
 * which is that which narrows an incompressible neo-Hookean cylinder of Young's modulus Y from R to
 * r. The nucleus is carried with the cell, and the net force of that pressure moves it through the
 * cytoplasm against Stokes's drag. It changes no viscosity, and does nothing while it has room. */
#pragma once

#include "membrane/site_mesh.h"
#include "scene/problem.h"

/* `offset` is the nucleus's centre, from mesh->centre. Adds its force to `force`, with the
 * cytoplasm's reaction, so that there is no net force or torque. Sets `stiffness` to a vector s at
 * each site, whose force falls by s (s . displacement). Returns the energy. */
double nucleus_add_forces(const Cell *cell, const SiteMesh *mesh, Vec offset, Quad *force,
                          Quad *stiffness);

/* Returns the offset after a step of backward Euler, in a fluid of this viscosity. */
Vec nucleus_move(const Cell *cell, const SiteMesh *mesh, Vec offset, double viscosity, double dt);
