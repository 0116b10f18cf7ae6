/* The red cell's law of Skalak, Tozeren, Zarda and Chien (1973):
 *     W = E/4 (I1^2 + 2 I1 - 2 I2) + G/4 I2^2 */
#pragma once

#include "models/law_response.h"

KERNEL Response skalak_response(Lanes E, Lanes G, Lanes T, Lanes J) {
    const Lanes zero = {0}, I1 = T - 2, I2 = J * J - 1;
    return (Response){E / 4 * (I1 * I1 + 2 * I1 - 2 * I2) + G / 4 * I2 * I2,
                      E * (I1 + 1),
                      E,
                      zero,
                      J * (G * I2 - E),
                      G * (3 * I2 + 2) - E};
}

/* The law hardens as it stretches, and a red cell's faces may lie close together. The `hardening`
 * of 2, which covers both, was found by trial. */
static inline Stiffness skalak_stiffness(double E, double G) {
    return (Stiffness){2 * (G + E), 2, G >= AREA_KEEPING_RATIO * E};
}
