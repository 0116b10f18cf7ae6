/* Smooth fields of no symmetry. */
#pragma once

#include "base/vec.h"

static inline Vec wave(Vec x, double k) {
    return vec(sin(k * x.y + 0.3) + 0.5 * cos(k * x.z), cos(k * (x.x - 0.5 * x.z)),
               sin(k * (x.x + x.y) - 1));
}
