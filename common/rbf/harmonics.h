/* Real spherical harmonics, each with a mean square of one. */
#pragma once

#include "rbf/jet.h"

enum { MOST_DEGREE = 10, MOST_HARMONICS = (MOST_DEGREE + 1) * (MOST_DEGREE + 1) };

static inline int harmonics_count(int degree) {
    return (degree + 1) * (degree + 1);
}

/* Sets the jets of all harmonics up to `degree`, in order of degree. */
void harmonics_at(const Chart *chart, int degree, Jet *jets);
