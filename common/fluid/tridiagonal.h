/* Solves (s + 2) x[j] - x[j-1] - x[j+1] = b[j] along y, for one vector of Fourier modes. */
#pragma once

#include "base/real.h"

typedef struct {
    Lanes re, im;
} Complex;

KERNEL Complex complex_times(Complex a, Complex b) {
    return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

KERNEL Complex complex_conjugate(Complex a) {
    return (Complex){a.re, -a.im};
}

/* (1 + turn) a */
KERNEL Complex complex_turned(Complex a, Complex turn) {
    const Complex change = complex_times(turn, a);
    return (Complex){a.re + change.re, a.im + change.im};
}

typedef enum {
    ENDS_ON_WALL,     /* x is zero one step beyond each end */
    ENDS_BESIDE_WALL, /* x is zero half a step beyond, and the end rows have 3/4 of s */
    ENDS_NO_FLUX,     /* the gradient of x is zero half a step beyond */
} Ends;

/* In place, for `count` right sides (1 or 2) that lie n apart. Where s is zero and the ends leave
 * a constant free, one value is set to zero. `work` holds 3 n vectors. */
void tridiagonal_solve(Complex *x, int n, int count, Lanes s, Ends ends, Lanes *work);

/* The same for x[j + n] = (1 + turn) x[j], where 1 + turn has the modulus 1. */
void tridiagonal_solve_periodic(Complex *x, int n, int count, Lanes s, Complex turn, Lanes *work);
