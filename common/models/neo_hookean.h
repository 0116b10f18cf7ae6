/* The paper's law for platelets, in which shear and dilation are separate:
 *     W = E/2 (T / J - 2) + G/2 (J - 1)^2 */
#pragma once

#include "models/law_response.h"

KERNEL Response neo_hookean_response(Lanes E, Lanes G, Lanes T, Lanes J) {
    const Lanes zero = {0}, r = 1 / J, r2 = r * r;
    return (Response){E / 2 * (T * r - 2) + G / 2 * (J - 1) * (J - 1),
                      E * r,
                      zero,
                      -E * r2,
                      G * (J - 1) - E / 2 * T * r2,
                      G + E * T * r2 * r};
}

static inline Stiffness neo_hookean_stiffness(double E, double G) {
    return (Stiffness){G + E, 1, G >= AREA_KEEPING_RATIO * E};
}
