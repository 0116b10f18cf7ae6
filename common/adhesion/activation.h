/* A platelet's activation A, from 0 to 1, and the share R of its agonist that it has released:
 *
 *     dA/dt = (1 - A) (k c / (c + c_half) + k_bound) + [s > s_least] s / (s_least T),
 *     dR/dt = (A - R) / T_release.
 *
 * c is the agonist on its membrane, and s the shear stress around it. k_bound counts while one of
 * its bonds holds a wall. The share A of its receptors for the firm bond are active. */
#pragma once

#include "membrane/cells.h"

/* The amount of agonist that a local cell releases in the step that starts from `state`. */
double activation_release(const Problem *problem, const State *state, int index, double dt);

/* `agonist` has the concentration on each of the problem's cells, or is null. */
void activation_step(const Cells *cells, State *state, const double *agonist, double dt);

/* The factor on a bond's on-rate, for a cell under this shear stress. Von Willebrand factor unfolds
 * in high shear, so a platelet's GPIb binds it more readily. */
double activation_shear_gain(const Problem *problem, const Injury *injury, const Cell *cell,
                             double stress);
