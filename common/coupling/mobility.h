/* The fluid's response to a wave of force on a flat immersed sheet, when that force changes sign at
 * every step. An explicit force makes this mode unstable first. */
#pragma once

#include "coupling/method.h"
#include "scene/domain.h"

/* The gain g of a step is the multiple of a wave's displacement that the step undoes. A flat sheet
 * is stable up to g = 2; this limit leaves a margin for curved and doubled sheets. */
#define MOST_GAIN 1.55

/* Velocity per unit force per area: in the sheet along the wave and across it, and normal to it. */
typedef struct {
    double along, across, normal;
} Mobility;

enum { WAVES = 32 };

typedef struct {
    const Domain *domain;
    Scheme scheme;
    double sharpening;         /* the filter's c h^2, or 0 if membranes' forces are not filtered */
    double k[WAVES];           /* wave numbers up to the grid's limit */
    double discrete_k2[WAVES]; /* their squares, as the discrete Laplacian gives them */
    double transfer[WAVES];    /* the transfer function of spreading and interpolation together */
    double axial_transfer[WAVES]; /* the same, along the force component's own axis */
} Waves;

Waves mobility_waves(const Domain *domain, const Method *method);
Mobility mobility_of(const Waves *waves, int wave, double dt);

/* A less viscous interior makes a membrane more mobile. Returns the mean of the viscosities on the
 * membrane's two sides, over the plasma's, but at most 1. */
static inline double mobility_viscosity_factor(const Cell *cell) {
    return fmin(1, (1 + cell->viscosity_ratio) / 2);
}
