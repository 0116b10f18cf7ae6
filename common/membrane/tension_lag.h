/* Lets a membrane that keeps its area take steps that are too long for its bulk modulus. Of the
 * tension t that this modulus makes, the fluid gets
 *     a t + (1 - a) y,    and at each refresh    y <- y + a (S t - y).
 * So only the share a of a sudden change acts at once, which is stable. The rest follows, as in the
 * method of multipliers (Hestenes 1969). y is a scalar at the data sites, so no turning or
 * translation lags. S takes out the waves that are too short for the fluid: no flow would relieve
 * them, and they would grow in y.
 *
 * The area of a very viscous membrane answers a tension slowly, and would swing to and fro with y.
 * But it can bear more at once, so there y + b (S t - y) takes the place of y. */
#pragma once

#include "membrane/cells.h"

/* These follow a refresh. This one moves y on by a share, or sets it if it is not a number.
 * `held` is what the cycle then has for y. */
void tension_lag_renew(const Cells *cells, const Member *member, double share, double *y,
                       double *held);

/* The root mean squares of t - y, and of S t - y. */
typedef struct {
    double all, smooth;
} Behind;

Behind tension_lag_behind(const Cells *cells, const Member *member, const double *y);
