/* How stiff a step finds a membrane, and the lags that make it stable.
 *
 * A wave whose displacement a step undoes g times obeys x' = x - g x, which needs g < 2. With the
 * shape from a quarter of a step before, x' = x - g (3 x + x_before) / 4, which allows g < 4. So
 * the tuned Euler path lets the shapes lag, at steps that need it. Beyond that, the automatic step
 * lets the tension lag too, and slows the deformation of stiff cells. */
#pragma once

#include "coupling/mobility.h"
#include "membrane/batch.h"

/* A flat sheet is stable up to a gain of 2. The rest is a margin for curved and doubled ones. */
#define MOST_GAIN 1.55

/* In steps. */
#define MOST_SHAPE_LAG 0.25

/* The largest rates at which a flat sheet's waves are undone, for each unit of a modulus. */
typedef struct {
    const Method *method;
    double dt;
    double stretch, shear, bending;
} SheetRates;

SheetRates gain_rates(const Waves *waves, const Method *method, double dt);

/* If the elastic forces count with the `share` that their lags leave them. */
double gain_of_cell(const Cell *cell, const SheetRates *sheet, double share);

/* The a of membrane/tension_lag.h, and the p of membrane/slowing.h; each is 1 if it is not needed.
 */
typedef struct {
    double tension, pace;
    double prompt, renewal; /* its b, and the share by which its y moves */
} Shares;

/* They keep the gain within its limit, beside the most lag of the shape. `dashpots` is the least
 * viscosity of any. */
Shares gain_shares(const Member *member, const SheetRates *sheet, double dashpots);
