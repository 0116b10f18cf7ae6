/* How the fluid answers a wave of force on a flat immersed sheet, when that force changes sign at
 * every step. This is the motion that an explicit force makes unstable first. */
#pragma once

#include "coupling/method.h"
#include "scene/domain.h"

/* A step that undoes a wave's displacement g times over is stable up to g = 2, on a flat sheet. The
 * rest is a margin for curved and doubled ones. */
#define MOST_GAIN 1.55

/* Velocity for each force per area: in the sheet along the wave and across it, and out of it. */
typedef struct {
    double along, across, normal;
} Mobility;

enum { WAVES = 32 };

typedef struct {
    const Domain *domain;
    Scheme scheme;
    double sharpening;         /* the filter's c h^2, if membranes' forces have it */
    double k[WAVES];           /* wave numbers up to the grid's limit */
    double discrete_k2[WAVES]; /* their squares, as differences see them */
    double passed[WAVES];      /* what spreading and interpolation together let through */
    double own_passed[WAVES];  /* the same, along the force */
} Waves;

Waves mobility_waves(const Domain *domain, const Method *method);
Mobility mobility_of(const Waves *waves, int wave, double dt);

/* A thin interior makes a membrane more mobile. This is the mean of the viscosities on its two
 * sides, over the plasma's, but at most 1. */
static inline double mobility_interior_share(const Cell *cell) {
    return fmin(1, (1 + cell->viscosity_ratio) / 2);
}
