/* The interface of a constitutive law: an energy W per unit stress-free area, with the shear
 * modulus E and the bulk modulus G. With the principal extensions a and b, its variables are
 *     T = a^2 + b^2 = I1 + 2,    J = a b = sqrt(I2 + 1).
 * W is a multiple of E plus a multiple of G, and the term in G depends on J alone.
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
    double wave_modulus; /* of a plane wave of small strain: area modulus plus shear modulus */
    double hardening;    /* how many times stiffer it may become in a flow */
    bool keeps_area;     /* it resists a change of area far more than shear */
} Stiffness;

/* The least G / E at which a law counts as keeping its area. The paper's cells have 10 and 100. */
#define AREA_KEEPING_RATIO 5
