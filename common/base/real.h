/* The working precision, and SIMD vectors of it.
 *
 * Code that uses `real` is compiled twice: in double precision for the library, and with
 * SINGLE_PRECISION for the solver's tuned path. */
#pragma once

#include <math.h>

#ifdef SINGLE_PRECISION
typedef float real;
#define REAL_BYTES 4
#define BY_PRECISION(single, other) single
#define real_sqrt sqrtf
#define real_floor floorf
#else
typedef double real;
#define REAL_BYTES 8
#define BY_PRECISION(single, other) other
#define real_sqrt sqrt
#define real_floor floor
#endif

#if defined(__AVX512F__)
#define VECTOR_BYTES 64
#elif defined(__AVX__)
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif

enum { LANES = VECTOR_BYTES / REAL_BYTES };

/* One SIMD register of reals. It needs only the alignment of a real. */
typedef real Lanes __attribute__((vector_size(VECTOR_BYTES), aligned(REAL_BYTES)));

#define KERNEL static inline __attribute__((always_inline))

KERNEL Lanes lanes_load(const real *from) {
    return *(const Lanes *)from;
}

KERNEL void lanes_store(real *to, Lanes value) {
    *(Lanes *)to = value;
}

KERNEL Lanes lanes_sqrt(Lanes a) {
#pragma omp simd
    for (int i = 0; i < LANES; i++)
        a[i] = real_sqrt(a[i]);
    return a;
}

KERNEL Lanes lanes_of(double value) {
    return (Lanes){0} + (real)value;
}

/* The result of comparing Lanes: all bits are set in the lanes where the comparison holds. */
typedef __typeof__((Lanes){0} < (Lanes){0}) Mask;

KERNEL Lanes lanes_choose(Mask where, Lanes then, Lanes otherwise) {
    return (Lanes)((where & (Mask)then) | (~where & (Mask)otherwise));
}

KERNEL Lanes lanes_max(Lanes a, Lanes b) {
    return lanes_choose(a > b, a, b);
}

KERNEL Lanes lanes_min(Lanes a, Lanes b) {
    return lanes_choose(a < b, a, b);
}

KERNEL Lanes lanes_positive(Lanes a) {
    return lanes_max(a, (Lanes){0});
}

/* 1 / a, or 0 where a is not positive, as in the lanes that pad a block. */
KERNEL Lanes lanes_inverse(Lanes a) {
    return lanes_choose(a > 0, 1 / a, (Lanes){0});
}

KERNEL Lanes lanes_from_floats(const float *from) {
    typedef float Floats __attribute__((vector_size(LANES * 4), aligned(4)));
    return __builtin_convertvector(*(const Floats *)from, Lanes);
}

/* Lane i of the result is lane FROM of a and b concatenated. FROM must fold to a constant. */
#ifdef __clang__
#define RETURN_SHUFFLE(a, b, FROM)                                                                 \
    const Lanes first = (a), second = (b);                                                         \
    Lanes result = first;                                                                          \
    _Pragma("unroll") for (int i = 0; i < LANES; i++) result[i] =                                  \
        (FROM) < LANES ? first[(FROM) % LANES] : second[(FROM) % LANES];                           \
    return result
#else
#define RETURN_SHUFFLE(a, b, FROM)                                                                 \
    BY_PRECISION(int, long long) from __attribute__((vector_size(VECTOR_BYTES))) = {0};            \
    _Pragma("GCC unroll 16") for (int i = 0; i < LANES; i++) from[i] = (FROM);                     \
    return __builtin_shuffle(a, b, from)
#endif

/* Lane i of the result is lane i ^ flip of a: 1 swaps neighbours, LANES - 1 reverses the order. */
KERNEL Lanes lanes_flip(Lanes a, int flip) {
    RETURN_SHUFFLE(a, a, i ^ flip);
}

/* The even or the odd lanes of a and then b. */
KERNEL Lanes lanes_alternate(Lanes a, Lanes b, int odd) {
    RETURN_SHUFFLE(a, b, 2 * i + odd);
}

/* The first or the second half of a0 b0 a1 b1 ... */
KERNEL Lanes lanes_interleave(Lanes a, Lanes b, int half) {
    RETURN_SHUFFLE(a, b, i / 2 + half * (LANES / 2) + i % 2 * LANES);
}

KERNEL double lanes_sum(Lanes a) {
    double sum = 0;
    for (int i = 0; i < LANES; i++)
        sum += a[i];
    return sum;
}
