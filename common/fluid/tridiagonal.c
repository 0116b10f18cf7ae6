#include "fluid/tridiagonal.h"

#include <stddef.h>

KERNEL Lanes reciprocal_or_zero(Lanes a) {
#pragma omp simd
    for (int i = 0; i < LANES; i++)
        a[i] = a[i] > 0 ? 1 / a[i] : 0;
    return a;
}

/* The Thomas algorithm. Each pivot is 1 + e. The excess e is carried instead of the pivot: its
 * recurrence only adds, so a small s is not lost against 2 in single precision. */
KERNEL void eliminate(Complex *x, ptrdiff_t n, ptrdiff_t step, int count, Lanes s, Ends ends,
                      Lanes *inverse) {
    const Lanes end = ends == ENDS_BESIDE_WALL ? s * (real)0.75 + 2
                      : ends == ENDS_ON_WALL   ? s + 1
                                               : s;
    Lanes excess = end;
    for (ptrdiff_t j = 0; j < n - 1; j++) {
        const Lanes r = inverse[j] = 1 / (1 + excess);
        excess = (j < n - 2 ? s : end) + excess * r;
        for (int c = 0; c < count; c++) {
            Complex *at = x + c * step + j;
            at[1] = (Complex){at[1].re + r * at->re, at[1].im + r * at->im};
        }
    }
    inverse[n - 1] = reciprocal_or_zero(excess);
    Complex next[2] = {{{0}}};
    for (ptrdiff_t j = n - 1; j >= 0; j--)
        for (int c = 0; c < count; c++) {
            Complex *at = x + c * step + j;
            *at = next[c] = (Complex){inverse[j] * at->re + inverse[j] * next[c].re,
                                      inverse[j] * at->im + inverse[j] * next[c].im};
        }
}

/* With y the solution for x[0] = 0, and t that for a right side of ones, x = y + x[0] (1 - s t);
 * the first row then gives x[0]. */
static void solve_periodic_row(Complex *x, ptrdiff_t n, Lanes s, const Lanes *inverse, Lanes *t) {
    t[0] = (Lanes){0} + 1;
    for (ptrdiff_t j = 1; j < n - 1; j++)
        t[j] = 1 + inverse[j - 1] * t[j - 1];
    t[n - 1] = (Lanes){0};
    for (ptrdiff_t j = n - 2; j >= 0; j--)
        t[j] = inverse[j] * (t[j] + t[j + 1]);
    const Lanes r = reciprocal_or_zero(s * (1 + t[0] + t[n - 2]));
    x[0] = (Complex){r * (x[0].re + x[1].re + x[n - 1].re), r * (x[0].im + x[1].im + x[n - 1].im)};
    for (ptrdiff_t j = 1; j < n; j++) {
        x[j].re += x[0].re * (1 - s * t[j - 1]);
        x[j].im += x[0].im * (1 - s * t[j - 1]);
    }
}

void tridiagonal_solve(Complex *x, int n, int count, Lanes s, Ends ends, Lanes *work) {
    const int skip = ends == ENDS_PERIODIC;
    if (count == 2)
        eliminate(x + skip, n - skip, n, 2, s, skip ? ENDS_ON_WALL : ends, work);
    else
        eliminate(x + skip, n - skip, n, 1, s, skip ? ENDS_ON_WALL : ends, work);
    for (ptrdiff_t c = 0; skip && c < count; c++)
        solve_periodic_row(x + c * n, n, s, work, work + n);
}
