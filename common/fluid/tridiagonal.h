/* Solves (s + 2) x[j] - x[j-1] - x[j+1] = b[j] along y, for one vector of Fourier modes. */
#pragma once

#include "base/real.h"

typedef struct {
    Lanes re, im;
} Complex;

typedef enum {
    ENDS_ON_WALL,     /* x is zero one step beyond each end */
    ENDS_BESIDE_WALL, /* x is zero half a step beyond, and the end rows have 3/4 of s */
    ENDS_NO_FLUX,     /* the gradient of x is zero half a step beyond */
    ENDS_PERIODIC,
} Ends;

/* In place, for `count` right sides (1 or 2) that lie n apart. Where s is zero and the ends leave
 * a constant free, one value is set to zero. `work` holds 2 n vectors. */
void tridiagonal_solve(Complex *x, int n, int count, Lanes s, Ends ends, Lanes *work);
