/* What a constitutive law provides. It is an energy W for each stress-free area, with the shear
 * modulus E and the bulk modulus G. With the principal extensions a and b, its variables are
 *     T = a^2 + b^2 = I1 + 2,    J = a b = sqrt(I2 + 1).
 * It is a multiple of E plus a multiple of G, and the second depends on J alone.
 *
 * A law NAME is a header with two functions:
 *     Response NAME_response(Lanes E, Lanes G, Lanes T, Lanes J);
 *     Stiffness NAME_stiffness(double E, double G); */
#pragma once

#include <stdbool.h>

#include "base/real.h"

/* The energy, and the derivatives that the force needs. */
typedef struct {
    Lanes energy;
    Lanes shear, shear_by_trace, shear_by_dilation; /* s = 2 dW/dT, ds/dT and ds/dJ */
    Lanes tension, tension_by_dilation;             /* t = dW/dJ and dt/dJ */
} Response;

typedef struct {
    double wave_modulus; /* of a plane wave of small strain: the area modulus plus the shear one */
    double hardening;    /* how many times stiffer it may become in a flow */
    bool keeps_area;     /* it would far rather shear than change its area */
} Stiffness;

/* G / E from which a law counts as keeping its area. The paper's cells have 10 and 100. */
#define AREA_KEEPING_RATIO 5
