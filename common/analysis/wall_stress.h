/* The blood's stress on the immersed wall, from the traction t that a frame stores. With the normal
 * n into the blood, and the driving gradient G in a box of length L,
 *     shear = t - (t . n) n,    pressure = -t . n - G (x - L / 2),
 * where a constant is added to -t . n so that its mean is zero, or in an open vessel so that it
 * matches the openings' pressures. */
#pragma once

#include "analysis/trajectory.h"

typedef struct {
    Vec shear;
    double shear_size, pressure;
} WallStress;

/* Whether the frame has tractions that are the blood's alone. */
bool wall_stress_is_known(const Problem *problem, const Frame *frame);

/* Returns the stress at each wall point, or NaN if it is unknown. The caller frees the result. */
WallStress *wall_stress_in_frame(const Problem *problem, const Frame *frame);

/* Like wall_stress_in_frame, but averaged over the frames in which the stress is known. Rewinds the
 * trajectory. */
WallStress *wall_stress_mean(Trajectory *trajectory);

/* Exits with an error that gives the reason, if the stresses are unknown. */
void wall_stress_require(const Trajectory *trajectory, const WallStress *stresses);
