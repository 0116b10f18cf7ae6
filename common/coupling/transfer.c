#include "coupling/transfer.h"

/* The kernel's weights for a block, along each axis at faces and at centres. The three components
 * share them: each is at faces along its own axis, and at centres along the others. */
enum { AT_FACES, AT_CENTRES };

typedef struct {
    real weight[3][2][4][BLOCK];
    real along_x[2][BLOCK][4];
    int corner[3][BLOCK]; /* for each component, the index of the first of the 4 x 4 x 4 points */
} Supports;

/* The quadratic B-spline at three grid points. Each position is r - 1/2 past the middle one. */
KERNEL void weigh_three(const real r[BLOCK], real w[4][BLOCK]) {
#pragma omp simd
    for (int i = 0; i < BLOCK; i++) {
        const real a = r[i], b = 1 - a;
        w[0][i] = b * b / 2;
        w[1][i] = a * b + (real)0.5;
        w[2][i] = a * a / 2;
        w[3][i] = 0;
    }
}

/* The weights of the four grid points around each position, which is r past grid point 1. */
KERNEL void weigh(Kernel kernel, const real r[BLOCK], real w[4][BLOCK]) {
    if (kernel != KERNEL_ROMA && kernel != KERNEL_COSINE) {
        const real sixth = (real)(1.0 / 6), middle = (real)(2.0 / 3);
#pragma omp simd
        for (int i = 0; i < BLOCK; i++) {
            const real a = r[i], b = 1 - a;
            w[0][i] = sixth * b * b * b;
            w[1][i] = middle - a * a * (1 - a / 2);
            w[2][i] = middle - b * b * (1 - b / 2);
            w[3][i] = sixth * a * a * a;
        }
    } else if (kernel == KERNEL_ROMA) { // NOLINT(bugprone-branch-clone): it skips omp loops
#pragma omp simd
        for (int i = 0; i < BLOCK; i++) {
            const bool low = r[i] < (real)0.5;
            const real d = low ? r[i] : r[i] - 1, root = real_sqrt(1 - 3 * d * d);
            const real before = (2 - 3 * d - root) / 6, nearest = (1 + root) / 3;
            const real after = (2 + 3 * d - root) / 6;
            w[0][i] = low ? before : 0;
            w[1][i] = low ? nearest : before;
            w[2][i] = low ? after : nearest;
            w[3][i] = low ? 0 : after;
        }
    } else {
        /* sin(pi r / 2) and cos(pi r / 2) by the series about r = 1/2, which vectorises. */
#pragma omp simd
        for (int i = 0; i < BLOCK; i++) {
            const real t = (real)(M_PI / 2) * (r[i] - (real)0.5);
            real even = 1, odd = 1;
#pragma GCC unroll 8
            for (int k = BY_PRECISION(8, 16); k > 0; k -= 2) {
                even = 1 - even * t * t * (real)(1.0 / (k * (k - 1)));
                odd = 1 - odd * t * t * (real)(1.0 / (k * (k + 1)));
            }
            const real sine = (real)M_SQRT1_2 * (even + t * odd),
                       cosine = (real)M_SQRT1_2 * (even - t * odd);
            w[0][i] = (1 - sine) / 4;
            w[1][i] = (1 + cosine) / 4;
            w[2][i] = (1 + sine) / 4;
            w[3][i] = (1 - cosine) / 4;
        }
    }
}

/* The components from `first` up to `end`. */
typedef struct {
    int first, end;
} Components;

static const Components ALL_COMPONENTS = {0, 3}, ONLY_X = {0, 1}, ONLY_Y = {1, 2};

KERNEL bool is_needed(Components components, int axis, int at) {
    return components.end - components.first > 1 || at == (axis != components.first);
}

KERNEL void find_supports(const Grid *grid, Kernel kernel, Components components,
                          const Markers *block, Supports *to) {
    int offset[3][2][BLOCK];
    for (int a = 0; a < 3; a++)
        for (int at = AT_FACES; at <= AT_CENTRES; at++) {
            if (!is_needed(components, a, at))
                continue;
            const int first = grid->own[a].first + 1, stride = (int)grid->stride[a];
            const bool three = kernel == KERNEL_COMPOSITE && at == AT_CENTRES;
            const real shift = three ? 0 : (real)at / 2;
            real past[BLOCK];
#pragma omp simd
            for (int i = 0; i < BLOCK; i++) {
                const real place = block->place[a][i] - shift;
                const int cell = (int)real_floor(place);
                past[i] = place - (real)cell;
                offset[a][at][i] = (cell - first) * stride;
            }
            if (three)
                weigh_three(past, to->weight[a][at]);
            else
                weigh(kernel, past, to->weight[a][at]);
        }
    for (int c = components.first; c < components.end; c++)
#pragma omp simd
        for (int i = 0; i < BLOCK; i++)
            to->corner[c][i] = offset[0][c != 0][i] + offset[1][c != 1][i] + offset[2][c != 2][i];
    for (int at = AT_FACES; at <= AT_CENTRES; at++)
        for (ptrdiff_t lane = 0; lane < BLOCK && is_needed(components, 0, at); lane += LANES) {
            real(*w)[BLOCK] = to->weight[0][at];
            for (ptrdiff_t half = 0; half < 2; half++) {
                const Lanes even =
                    lanes_interleave(lanes_load(w[0] + lane), lanes_load(w[2] + lane), (int)half);
                const Lanes odd =
                    lanes_interleave(lanes_load(w[1] + lane), lanes_load(w[3] + lane), (int)half);
                real *quads = to->along_x[at][lane + half * LANES / 2];
                lanes_store(quads, lanes_interleave(even, odd, 0));
                lanes_store(quads + LANES, lanes_interleave(even, odd, 1));
            }
        }
}

/* Hides a value's origin from the compiler, which would otherwise keep all sixteen row addresses
 * apart, and run out of registers. */
#define OPAQUE(value) __asm__("" : "+r"(value))

/* Byte offsets within a kernel support. */
typedef struct {
    ptrdiff_t plane, row[4];
} Strides;

KERNEL Strides strides_of(const Grid *grid) {
    Strides strides = {grid->stride[1] * REAL_BYTES};
#pragma GCC unroll 3
    for (int z = 1; z < 4; z++) {
        strides.row[z] = z * grid->stride[2] * REAL_BYTES;
        OPAQUE(strides.row[z]);
    }
    return strides;
}

/* In spread and interpolate, `across` is the support's width across a component's axis. */
KERNEL void spread(const Grid *grid, Kernel kernel, int across, Components components,
                   const Markers *blocks, int count, VectorField force) {
    const Strides strides = strides_of(grid);
    const real per_volume = (real)pow(grid->h, -3);
    _Alignas(64) Supports supports;
    for (int b = 0; b < count; b++) {
        const Markers *block = &blocks[b];
        find_supports(grid, kernel, components, block, &supports);
        real density[3][BLOCK];
        for (int c = components.first; c < components.end; c++)
            for (int i = 0; i < BLOCK; i++)
                density[c][i] = per_volume * block->value[c][i];
        for (int i = 0; i < BLOCK; i++)
#pragma GCC unroll 3
            for (int c = components.first; c < components.end; c++) {
                const int height = c == 1 ? 4 : across, depth = c == 2 ? 4 : across;
                char *corner = (char *)(force.of[c] + supports.corner[c][i]);
                const Quad line = *(const Quad *)supports.along_x[c != 0][i] * density[c][i];
                Quad patch[4];
#pragma GCC unroll 4
                for (int z = 0; z < depth; z++)
                    patch[z] = line * supports.weight[2][c != 2][z][i];
#pragma GCC unroll 4
                for (int y = 0; y < height; y++, corner += strides.plane) {
                    const real weight = supports.weight[1][c != 1][y][i];
                    OPAQUE(corner);
#pragma GCC unroll 4
                    for (int z = 0; z < depth; z++)
                        *(Quad *)(corner + strides.row[z]) += patch[z] * weight;
                }
            }
    }
}

KERNEL void interpolate(const Grid *grid, Kernel kernel, int across, Markers *blocks, int count,
                        VectorField velocity) {
    const Strides strides = strides_of(grid);
    _Alignas(64) Supports supports;
    _Alignas(64) real lines[BLOCK][4];
    for (int b = 0; b < count; b++) {
        Markers *block = &blocks[b];
        find_supports(grid, kernel, ALL_COMPONENTS, block, &supports);
#pragma GCC unroll 3
        for (int c = 0; c < 3; c++) {
            const int height = c == 1 ? 4 : across, depth = c == 2 ? 4 : across;
            for (int i = 0; i < BLOCK; i++) {
                const char *corner = (const char *)(velocity.of[c] + supports.corner[c][i]);
                Quad patch[4] = {{0}}, line = {0};
#pragma GCC unroll 4
                for (int y = 0; y < height; y++, corner += strides.plane) {
                    OPAQUE(corner);
#pragma GCC unroll 4
                    for (int z = 0; z < depth; z++)
                        patch[z] += *(const Quad *)(corner + strides.row[z]) *
                                    supports.weight[1][c != 1][y][i];
                }
#pragma GCC unroll 4
                for (int z = 0; z < depth; z++)
                    line += patch[z] * supports.weight[2][c != 2][z][i];
                *(Quad *)lines[i] = line * *(const Quad *)supports.along_x[c != 0][i];
            }
#pragma omp simd
            for (int i = 0; i < BLOCK; i++)
                block->value[c][i] = (lines[i][0] + lines[i][2]) + (lines[i][1] + lines[i][3]);
        }
    }
}

void transfer_spread(const Grid *grid, Kernel kernel, const Markers *blocks, int count,
                     VectorField force) {
    if (!force.of[1])
        spread(grid, kernel, 4, ONLY_X, blocks, count, force);
    else if (!force.of[0])
        spread(grid, kernel, 4, ONLY_Y, blocks, count, force);
    else if (kernel == KERNEL_COMPOSITE)
        spread(grid, kernel, 3, ALL_COMPONENTS, blocks, count, force);
    else
        spread(grid, kernel, 4, ALL_COMPONENTS, blocks, count, force);
}

void transfer_interpolate(const Grid *grid, Kernel kernel, Markers *blocks, int count,
                          VectorField velocity) {
    if (kernel == KERNEL_COMPOSITE)
        interpolate(grid, kernel, 3, blocks, count, velocity);
    else
        interpolate(grid, kernel, 4, blocks, count, velocity);
}
