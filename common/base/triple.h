/* 3-vectors with one in each SIMD lane, and their gathers and scatters over arrays of points. */
#pragma once

#include <stddef.h>

#include "base/real.h"
#include "base/vec.h"

#if defined(SINGLE_PRECISION) && defined(__AVX__)
#include <immintrin.h>
#endif

typedef struct {
    Lanes x, y, z;
} Triple;

KERNEL Triple triple_add(Triple a, Triple b) {
    return (Triple){a.x + b.x, a.y + b.y, a.z + b.z};
}

KERNEL Triple triple_sub(Triple a, Triple b) {
    return (Triple){a.x - b.x, a.y - b.y, a.z - b.z};
}

KERNEL Triple triple_scale(Lanes s, Triple a) {
    return (Triple){s * a.x, s * a.y, s * a.z};
}

/* a + s b */
KERNEL Triple triple_step(Triple a, Lanes s, Triple b) {
    return (Triple){a.x + s * b.x, a.y + s * b.y, a.z + s * b.z};
}

/* s a + t b */
KERNEL Triple triple_mix(Lanes s, Triple a, Lanes t, Triple b) {
    return triple_step(triple_scale(s, a), t, b);
}

KERNEL Lanes triple_dot(Triple a, Triple b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

KERNEL Triple triple_cross(Triple a, Triple b) {
    return (Triple){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* The part of a that is at right angles to a unit vector. */
KERNEL Triple triple_tangential(Triple a, Triple unit) {
    return triple_step(a, -triple_dot(a, unit), unit);
}

KERNEL Triple triple_of(Vec a) {
    return (Triple){lanes_of(a.x), lanes_of(a.y), lanes_of(a.z)};
}

/* Stores `a` in three rows of 16, one for each axis, starting at column `lane`. */
KERNEL void triple_store(real to[3][16], ptrdiff_t lane, Triple a) {
    lanes_store(to[0] + lane, a.x);
    lanes_store(to[1] + lane, a.y);
    lanes_store(to[2] + lane, a.z);
}

static inline Vec triple_lane(Triple a, int lane) {
    return vec(a.x[lane], a.y[lane], a.z[lane]);
}

static inline Vec triple_sum(Triple a) {
    return vec(lanes_sum(a.x), lanes_sum(a.y), lanes_sum(a.z));
}

/* A Quad is one point's vector and scalar, side by side. Quads has one such point per lane. */
typedef real Quad __attribute__((vector_size(4 * REAL_BYTES), aligned(REAL_BYTES)));
typedef struct {
    Triple v;
    Lanes s;
} Quads;

KERNEL Quad quad_of(Vec v, double s) {
    return (Quad){(real)v.x, (real)v.y, (real)v.z, (real)s};
}

KERNEL Vec quad_vec(Quad a) {
    return vec(a[0], a[1], a[2]);
}

/* A point is addressed by its offset in reals from the array's start, which saves a shift. */
static inline int quad_offset(int point) {
    return 4 * point;
}

KERNEL Quad *quad_at(const Quad *array, int offset) {
    return (Quad *)((const real *)array + (unsigned)offset);
}

static inline Quads quads_gather_plainly(const Quad *from, const int offset[LANES]) {
    Quads q = {{{0}}};
    for (int i = 0; i < LANES; i++) {
        const Quad one = *quad_at(from, offset[i]);
        q.v.x[i] = one[0];
        q.v.y[i] = one[1];
        q.v.z[i] = one[2];
        q.s[i] = one[3];
    }
    return q;
}

static inline void quads_scatter_plainly(Quad *to, const int offset[LANES], Quads q, int add) {
    for (int i = 0; i < LANES; i++) {
        const Quad one = {q.v.x[i], q.v.y[i], q.v.z[i], q.s[i]};
        *quad_at(to, offset[i]) = add ? *quad_at(to, offset[i]) + one : one;
    }
}

#if defined(SINGLE_PRECISION) && defined(__AVX__)

/* Hardware gathers are several times as slow as loading whole points and transposing them. Row k
 * has the points of the lanes k, k + 4 and so on. */
#ifdef __AVX512F__
#define SHUFFLE_FOURS(a, b, order) (Lanes) _mm512_shuffle_ps((__m512)(a), (__m512)(b), order)

KERNEL Lanes quads_row(const Quad *from, const int *offset) {
    __m512 row = _mm512_broadcast_f32x4((__m128)*quad_at(from, offset[0]));
    row = _mm512_mask_broadcast_f32x4(row, 0x00f0, (__m128)*quad_at(from, offset[4]));
    row = _mm512_mask_broadcast_f32x4(row, 0x0f00, (__m128)*quad_at(from, offset[8]));
    return (Lanes)_mm512_mask_broadcast_f32x4(row, 0xf000, (__m128)*quad_at(from, offset[12]));
}

KERNEL void quads_split(Lanes row, Quad parts[4]) {
    parts[0] = (Quad)_mm512_castps512_ps128((__m512)row);
    parts[1] = (Quad)_mm512_extractf32x4_ps((__m512)row, 1);
    parts[2] = (Quad)_mm512_extractf32x4_ps((__m512)row, 2);
    parts[3] = (Quad)_mm512_extractf32x4_ps((__m512)row, 3);
}
#else
#define SHUFFLE_FOURS(a, b, order) (Lanes) _mm256_shuffle_ps((__m256)(a), (__m256)(b), order)

KERNEL Lanes quads_row(const Quad *from, const int *offset) {
    return (Lanes)_mm256_set_m128((__m128)*quad_at(from, offset[4]),
                                  (__m128)*quad_at(from, offset[0]));
}

KERNEL void quads_split(Lanes row, Quad parts[2]) {
    parts[0] = (Quad)_mm256_castps256_ps128((__m256)row);
    parts[1] = (Quad)_mm256_extractf128_ps((__m256)row, 1);
}
#endif

KERNEL Quads quads_transpose(Lanes a, Lanes b, Lanes c, Lanes d) {
    const Lanes low = SHUFFLE_FOURS(a, b, 0x44), high = SHUFFLE_FOURS(a, b, 0xee);
    const Lanes next_low = SHUFFLE_FOURS(c, d, 0x44), next_high = SHUFFLE_FOURS(c, d, 0xee);
    return (Quads){{SHUFFLE_FOURS(low, next_low, 0x88), SHUFFLE_FOURS(low, next_low, 0xdd),
                    SHUFFLE_FOURS(high, next_high, 0x88)},
                   SHUFFLE_FOURS(high, next_high, 0xdd)};
}

KERNEL Quads quads_gather(const Quad *from, const int offset[LANES]) {
    return quads_transpose(quads_row(from, offset), quads_row(from, offset + 1),
                           quads_row(from, offset + 2), quads_row(from, offset + 3));
}

KERNEL void quads_scatter(Quad *to, const int offset[LANES], Quads q, int add) {
    const Quads t = quads_transpose(q.v.x, q.v.y, q.v.z, q.s);
    const Lanes rows[4] = {t.v.x, t.v.y, t.v.z, t.s};
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
        Quad parts[LANES / 4];
        quads_split(rows[k], parts);
#pragma GCC unroll 4
        for (int p = 0; p < LANES / 4; p++) {
            Quad *at = quad_at(to, offset[4 * p + k]);
            *at = add ? *at + parts[p] : parts[p];
        }
    }
}

#else
#define quads_gather quads_gather_plainly
#define quads_scatter quads_scatter_plainly
#endif

static const int QUADS_IN_ORDER[16] = {0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60};

/* Load, store and add for a block of LANES consecutive points. */
KERNEL Quads quads_load(const Quad *from) {
    return quads_gather(from, QUADS_IN_ORDER);
}

KERNEL void quads_store(Quad *to, Triple v, Lanes s) {
    quads_scatter(to, QUADS_IN_ORDER, (Quads){v, s}, 0);
}

KERNEL void quads_add(Quad *to, Triple v) {
    quads_scatter(to, QUADS_IN_ORDER, (Quads){v}, 1);
}
