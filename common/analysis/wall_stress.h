/* The blood's stress on the immersed wall, from the traction t that a frame stores. With the normal
 * n into the blood, and the driving gradient G in a box of length L,
 *     shear = t - (t . n) n,    pressure = -t . n - G (x - L / 2),
 * and the first term of the pressure is taken to have a mean of zero, or in an open vessel to suit
 * its openings. */
#pragma once

#include "analysis/trajectory.h"

typedef struct {
    Vec shear;
    double shear_size, pressure;
} WallStress;

/* Whether the frame has tractions that are the blood's alone. */
bool wall_stress_is_known(const Problem *problem, const Frame *frame);

/* At each of the wall's points; not numbers if it is not known. Free them. */
WallStress *wall_stress_in_frame(const Problem *problem, const Frame *frame);

/* The same, as the mean over those of the trajectory's frames that have it. It leaves the
 * trajectory at its start. */
WallStress *wall_stress_mean(Trajectory *trajectory);

/* Refuses stresses that are not known, and says why. */
void wall_stress_require(const Trajectory *trajectory, const WallStress *stresses);
