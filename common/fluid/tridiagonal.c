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

void tridiagonal_solve(Complex *x, int n, int count, Lanes s, Ends ends, Lanes *work) {
    if (count == 2)
        eliminate(x, n, n, 2, s, ends, work);
    else
        eliminate(x, n, n, 1, s, ends, work);
}

/* With zero ends, let y be the solution, t that for a right side of ones, and b that for a one in
 * the last row. Then x = y + x[0] (1 - s t + turn b), and the first row gives x[0]. */
void tridiagonal_solve_periodic(Complex *x, int n, int count, Lanes s, Complex turn, Lanes *work) {
    if (count == 2)
        eliminate(x + 1, n - 1, n, 2, s, ENDS_ON_WALL, work);
    else
        eliminate(x + 1, n - 1, n, 1, s, ENDS_ON_WALL, work);
    const Lanes *inverse = work;
    Lanes *t = work + n, *b = t + n;
    t[0] = b[n - 1] = (Lanes){0} + 1;
    for (ptrdiff_t j = 1; j < n - 1; j++)
        t[j] = 1 + inverse[j - 1] * t[j - 1];
    t[n - 1] = (Lanes){0};
    for (ptrdiff_t j = n - 2; j >= 0; j--) {
        t[j] = inverse[j] * (t[j] + t[j + 1]);
        /* A short wave's b would fall to numbers that are subnormal, and slow. */
        b[j] = lanes_choose(b[j + 1] > (real)1e-18, inverse[j] * b[j + 1], (Lanes){0});
    }
    const Lanes r = reciprocal_or_zero(s * (1 + t[0] + t[n - 2]) - 2 * turn.re * b[0]);
    for (const Complex *end = x + (ptrdiff_t)count * n; x < end; x += n) {
        const Complex below = complex_turned(x[n - 1], complex_conjugate(turn));
        x[0] = (Complex){r * (x[0].re + x[1].re + below.re), r * (x[0].im + x[1].im + below.im)};
        const Complex turned = complex_times(turn, x[0]);
        for (ptrdiff_t j = 1; j < n; j++) {
            x[j].re += x[0].re * (1 - s * t[j - 1]) + turned.re * b[j - 1];
            x[j].im += x[0].im * (1 - s * t[j - 1]) + turned.im * b[j - 1];
        }
    }
}
