/* Applying operators to many fields at once.
 *
 * Fields are the columns of values[data site][column], and there is an even number of them: each is
 * paired with itself in reverse order, for the other half of the sphere. Jets are
 * jets[column][operator row]. */
#pragma once

#include "base/real.h"
#include "rbf/operator.h"

typedef enum {
    APPLY_FIRST_ORDER, /* only values and first derivatives at the sample sites are needed */
    APPLY_ALL,
} ApplyExtent;

/* Uses the dense form if it is loaded and the precision is double; else the compressed one. */
void apply_operator(const Operator *op, const real *values, int columns, ApplyExtent extent,
                    real *jets);
