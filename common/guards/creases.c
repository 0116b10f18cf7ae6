#include "guards/creases.h"

#include "base/numbers.h"
#include "membrane/shape.h"

/* The mean curvature beyond which bending is stiffened, times the spacing. On a coarse grid it
 * still lies above that of a cell at rest, in radii. */
static const double SHARP = 0.3, SHARP_AT_REST = 3.5;

/* The guard comes on between these multiples of that curvature, or between these area ratios. */
static const double FIRST_CURVATURE = 2.2, FULL_CURVATURE = 2.9;
static const double FIRST_DILATION = 0.85, FULL_DILATION = 0.75;

/* Its full modulus over the wave modulus times h^2. It then limits the step less than area does. */
static const double STRENGTH = 0.2;

/* A cell is strained if its sites are this many spacings apart, or it has shrunk to this somewhere.
 */
static const double STRAINED_SPACING = 2.75, STRAINED_DILATION = 0.88;

static double ramp(double value, double from, double to) {
    return clamp((value - from) / (to - from), 0, 1);
}

Crease guard_crease(const Cell *cell, const Measure *measure, const SiteMeasure *sites,
                    double spacing) {
    if (cell->bending_modulus == 0 || shape_prefers_curvature(cell))
        return (Crease){0};
    const double sharp = fmax(SHARP / spacing, SHARP_AT_REST / cell->radius);
    double sharpest = 0;
    for (int i = 0; i < cell->sites.data; i++)
        sharpest = worse(sharpest, fabs(sites[i].mean_curvature));
    const double alarm = fmax(ramp(sharpest / sharp, FIRST_CURVATURE, FULL_CURVATURE),
                              ramp(measure->least_dilation, FIRST_DILATION, FULL_DILATION));
    return (Crease){(real)sharp, (real)(alarm * STRENGTH * law_wave_modulus(cell) *
                                        square(spacing) / cell->bending_modulus)};
}

bool guard_is_strained(const Cell *cell, const Measure *measure, const SiteMeasure *sites,
                       double spacing) {
    bool strained = measure->least_dilation < STRAINED_DILATION;
    for (int i = 0; i < cell->sites.data; i++)
        strained |= sites[i].widest_spacing > STRAINED_SPACING * spacing;
    return strained;
}
