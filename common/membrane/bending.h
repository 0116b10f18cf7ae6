/* The bending of Helfrich, with D = H - H', the mean curvature less the preferred one:
 *     W = 2 kappa (D^2 + s (|D| - c)^2)    for each area,
 * where the second term, which only the crease guard turns on, counts where |D| > c. */
#pragma once

#include "base/real.h"

typedef struct {
    real curvature;  /* c */
    real stiffening; /* s; zero turns the term off */
} Crease;

/* W over 2 kappa, and the moment dW/dD over 4 kappa. */
typedef struct {
    Lanes energy, moment;
} Bending;

KERNEL Bending bending_response(Lanes D, Crease crease) {
    Lanes beyond = D;
#pragma omp simd
    for (int i = 0; i < LANES; i++)
        beyond[i] -= D[i] > crease.curvature    ? crease.curvature
                     : D[i] < -crease.curvature ? -crease.curvature
                                                : D[i];
    return (Bending){D * D + crease.stiffening * beyond * beyond, D + crease.stiffening * beyond};
}
