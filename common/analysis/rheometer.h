/* The measures of a rheometer, from the mean stress of a box in simple shear. With x along the
 * flow,
 *
 *     N1 = sigma_xx - sigma_yy,    N2 = sigma_yy - sigma_zz.
 *
 * At the shear rate r cos(w t), the strain's amplitude is r / w, and a least-squares fit gives
 *
 *     sigma_xy = (r / w) (G' sin(w t) + G'' cos(w t)).
 *
 * A step k turns the cells' stress by up to r k / 2 before the flow answers. That adds up to 2 r k
 * times their shear stress to N1, and half as much of the other sign to N2. */
#pragma once

#include "analysis/trajectory.h"

/* Sums over frames. */
typedef struct {
    double frames; /* that record the cells' stresses */
    double shear, n1, n2, n1_bias;
    double plasma; /* the plasma's shear stress alone; in an oscillating shear, its amplitude */
    double strain; /* that shear's amplitude of strain */
    double cos_cos, sin_sin, sin_cos, shear_cos, shear_sin;
} RheometerSums;

/* Returns the terms of the present frame, which are 0 if the box is in no simple shear. */
RheometerSums rheometer_terms(Trajectory *trajectory);
void rheometer_add_scaled(RheometerSums *sums, double weight, const RheometerSums *term);

/* Means, in kPa. In an oscillating shear the viscosity is G'' / w; in a steady one the moduli are
 * NaN. */
typedef struct {
    double shear_stress, n1, n2, n1_bias, storage, loss;
    double viscosity; /* relative to plasma */
} Rheometry;

Rheometry rheometer_evaluate(const RheometerSums *sums);

/* Why a box without walls has no viscosity, or null if it has one. */
const char *rheometer_why_not(const Problem *problem, const RheometerSums *sums);
