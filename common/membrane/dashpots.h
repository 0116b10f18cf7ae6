/* A membrane's viscosity on the flat triangles of its data sites, taken implicitly.
 *
 * Each edge e stretches at q = e . (the difference of its ends' velocities), or q = D u. A
 * triangle's rate of strain is linear in its three q, so the stress 2 nu times that rate is a
 * tension along each edge: t = C q, for each length. Their force, -D' t, has no sum and no torque;
 * a rigid motion has none at all; and its power is -q C q, which is never positive.
 *
 * The fluid has felt the t of the step before, and moves the sites at u. The new t would add to
 * that about a mobility times the change of its force. So the sites move at u + c, where
 *
 *     (A / m + s L) c = -D' (t - t_before) + p n,    t = C D (u + c).
 *
 * A is their areas and L the Laplacian, so a wave's mobility is 1 / (1 / m + s k^2); and the
 * pressure p lets c keep the volume, as the fluid would. That is stable at any viscosity if this
 * mobility is over half of the true one. Whatever it is, t is the stress of the motion that the
 * sites make, and c vanishes with the step. C and the D of c are those of the last refresh, so that
 * one factorisation serves a cycle. */
#pragma once

#include "base/sparse.h"
#include "rbf/sites.h"

typedef struct {
    int count;
    const Vec *at_refresh;
    Matrix *resistance; /* C, for each triangle */
    SparsePattern *pattern;
    SparseFactor *factor;
    Vec *outward, *swelling; /* the force of a uniform pressure, and the c that it makes */
} Dashpots;

/* All cells with so many sites may share it. Free it after them. */
SparsePattern *dashpots_pattern(int count);

Dashpots dashpots_new(SparsePattern *pattern, const Vec *at_refresh, int count);
void dashpots_free(Dashpots *dashpots);

/* It follows a change of the positions at the refresh. Each site has a nu. The fluid's viscosity
 * and spacing set m and s. */
void dashpots_refresh(Dashpots *dashpots, const double *viscosities, double fluid_viscosity,
                      double spacing);

/* Adds c to the velocities, and renews t. Returns the root mean square of c. */
double dashpots_solve(const Dashpots *dashpots, const Vec *positions, Vec *velocities,
                      double *tensions);

/* C of one triangle. */
Matrix dashpots_resistance(const Vec side[3], double area, double viscosity);

/* -D' t */
void dashpots_forces(const Vec *positions, int count, const double *tensions, Vec *forces);
