/* Gravity. It adds (rho' - rho) g . x to the pressure within a cell of density rho', and so acts as
 * the force
 *
 *     (rho' - rho) (g . x) n dA
 *
 * on its surface. That has the sum (rho' - rho) g V, and no torque about the centre of volume. The
 * cell's inertia stays that of the fluid. */
#pragma once

#include "membrane/cells.h"

/* Adds it to each flexible cell's `force`, and to each rigid cell's `applied`. The cells must have
 * their current meshes. */
void gravity_add_forces(const Cells *cells);

/* In a periodic box with no wall, a mean pressure gradient bears the cells' weight, as a vessel's
 * far bottom would. Returns its force per unit volume, which is zero in any other box. */
Vec gravity_support(const Problem *problem);
