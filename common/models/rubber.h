/* A thin sheet of incompressible neo-Hookean solid, the usual law of capsules. It has no G:
 *     W = E/2 (T - 3 + 1 / J^2) */
#pragma once

#include "models/law_response.h"

KERNEL Response rubber_response(Lanes E, Lanes G, Lanes T, Lanes J) {
    (void)G;
    const Lanes zero = {0}, r = 1 / J, r2 = r * r;
    return (Response){E / 2 * (T - 3 + r2), E, zero, zero, -E * r2 * r, 3 * E * r2 * r2};
}

/* Its area modulus is 3 E. */
static inline Stiffness rubber_stiffness(double E, double G) {
    (void)G;
    return (Stiffness){4 * E, 1, false};
}
