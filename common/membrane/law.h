/* The constitutive laws, as functions of T = I1 + 2 and the area ratio J = sqrt(I2 + 1). */
#pragma once

#include "membrane/geometry.h"
#include "scene/scene.h"

/* The energy W per stress-free area, and the derivatives that the force needs. */
typedef struct {
    Lanes energy;
    Lanes shear, shear_by_trace, shear_by_dilation; /* a = 2 dW/dT */
    Lanes tension, tension_by_dilation;             /* t = dW/dJ */
} Response;

KERNEL Response law_response(const Cell *cell, const Strain *strain) {
    const Lanes zero = {0}, E = zero + (real)cell->shear_modulus,
                G = zero + (real)cell->bulk_modulus;
    const Lanes T = strain->trace, J = strain->dilation;
    if (cell->law == LAW_SKALAK) {
        const Lanes I1 = T - 2, I2 = J * J - 1;
        return (Response){E / 4 * (I1 * I1 + 2 * I1 - 2 * I2) + G / 4 * I2 * I2,
                          E * (I1 + 1),
                          E,
                          zero,
                          J * (G * I2 - E),
                          G * (3 * I2 + 2) - E};
    }
    const Lanes r = 1 / J, r2 = r * r;
    if (cell->law == LAW_NEO_HOOKEAN)
        return (Response){E / 2 * (T * r - 2) + G / 2 * (J - 1) * (J - 1),
                          E * r,
                          zero,
                          -E * r2,
                          G * (J - 1) - E / 2 * T * r2,
                          G + E * T * r2 * r};
    return (Response){E / 2 * (T - 3 + r2), E, zero, zero, -E * r2 * r, 3 * E * r2 * r2};
}

/* The modulus of a plane wave of small strain: that of area plus that of shear. */
static inline double law_wave_modulus(const Cell *cell) {
    const double E = cell->shear_modulus, G = cell->bulk_modulus;
    return cell->law == LAW_SKALAK ? 2 * (G + E) : cell->law == LAW_NEO_HOOKEAN ? G + E : 4 * E;
}

/* Whether a membrane would far rather shear than change its area. */
static inline bool law_keeps_area(const Cell *cell) {
    return cell->law != LAW_RUBBER && cell->bulk_modulus >= 5 * cell->shear_modulus;
}

/* Extra stiffness against creases that are too sharp for the grid. Zero turns it off. */
typedef struct {
    real curvature;  /* the mean curvature at which it starts */
    real stiffening; /* the modulus beyond that, in bending moduli */
} Crease;

/* Bending with D = H - H': the energy W per area over 2 kappa, and the moment dW/dD over 4 kappa.
 */
typedef struct {
    Lanes energy, moment;
} Bending;

KERNEL Bending law_bending(Lanes D, Crease crease) {
    Lanes beyond = D;
#pragma omp simd
    for (int i = 0; i < LANES; i++)
        beyond[i] -= D[i] > crease.curvature    ? crease.curvature
                     : D[i] < -crease.curvature ? -crease.curvature
                                                : D[i];
    return (Bending){D * D + crease.stiffening * beyond * beyond, D + crease.stiffening * beyond};
}
