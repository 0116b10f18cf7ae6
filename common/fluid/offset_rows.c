#include "fluid/offset_rows.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "parallel/ranks.h"

/* At half a spacing, eight points keep 99% of a wave that is four spacings long. */
enum { POINTS = 8 };

/* The value at x + shift is the sum of weight[k] times that at x + first + k. */
typedef struct {
    int first;
    real weight[POINTS];
} Shift;

static Shift shift_by(double spacings, int length) {
    const double place = wrap(spacings, length);
    Shift self = {(int)place + 1 - POINTS / 2};
    for (int k = 0; k < POINTS; k++) {
        double weight = 1;
        for (int j = 0; j < POINTS; j++)
            weight *= j == k ? 1 : (place - self.first - j) / (k - j);
        self.weight[k] = (real)weight;
    }
    return self;
}

/* The lines along x of the halo rows: by field, side, depth and z. */
typedef struct {
    const Grid *grid;
    real *const *fields;
    int width, depth, count; /* of the halos; of a row in z, with its halos; of all lines */
} Lines;

static int side_of(const Lines *lines, int line) {
    return line / lines->depth / lines->width % 2;
}

static real *line_at(const Lines *lines, int line) {
    const int width = lines->width, row = line / lines->depth,
              y = row % width + (side_of(lines, line) ? lines->grid->n[1] : -width);
    return lines->fields[row / (2 * width)] +
           grid_index(lines->grid, 0, y, line % lines->depth - width);
}

/* Sums the buffers of the ranks along x, which lie in their order, into the first. */
static void sum_along_x(const Grid *grid, real *buffers, ptrdiff_t size) {
    const int ranks = grid->parts[0];
    Message *sends = NEW(Message, ranks), *receives = NEW(Message, ranks);
    for (int r = 0; r < ranks; r++) {
        const size_t bytes = r == grid->part[0] ? 0 : (size_t)size * sizeof(real);
        sends[r] =
            (Message){grid_rank(grid, r, grid->part[2]), buffers + grid->part[0] * size, bytes};
        receives[r] = (Message){sends[r].rank, buffers + r * size, bytes};
    }
    ranks_exchange(sends, ranks, receives, ranks);
    for (int r = 1; r < ranks; r++)
        for (ptrdiff_t i = 0; i < size; i++)
            buffers[i] += buffers[r * size + i];
    FREE_ALL(sends, receives);
}

/* Puts together each whole line in `buffers`. With `reach`, the halos in x are added to it. */
static void gather_lines(const Lines *lines, int reach, real *buffers) {
    const Grid *grid = lines->grid;
    const Span own = grid->own[0];
    const ptrdiff_t nx = grid->n[0], size = nx * lines->count;
    real *whole = buffers + grid->part[0] * size;
    CLEAR(whole, size);
    for (int line = 0; line < lines->count; line++, whole += nx) {
        const real *from = line_at(lines, line);
        COPY(whole + own.first, from, own.count);
        for (int k = 0; k < 2 * reach; k++) {
            const int x = k < reach ? k - reach : own.count + k - reach;
            whole[wrap_int(own.first + x, grid->n[0])] += from[x];
        }
    }
    if (grid->parts[0] > 1)
        sum_along_x(grid, buffers, size);
}

static void shift_rows(Halo *halo, const Grid *grid, real *const *fields, int count, int width,
                       bool fold) {
    const Span own = grid->own[0];
    const int nx = grid->n[0], depth = grid->own[2].count + 2 * width,
              length = own.count + 2 * width;
    const Lines lines = {grid, fields, width, depth, count * 2 * width * depth};
    const ptrdiff_t size = (ptrdiff_t)nx * lines.count * grid->parts[0];
    RESERVE(halo->buffer, halo->capacity, size + length + POINTS);
    gather_lines(&lines, fold ? width : 0, halo->buffer);
    const double spacings = (fold ? -1 : 1) * grid->images->offset / grid->h;
    const Shift shifts[2] = {shift_by(spacings, nx), shift_by(-spacings, nx)};
    real *restrict window = halo->buffer + size;
    for (int line = 0; line < lines.count; line++) {
        const Shift shift = shifts[side_of(&lines, line)];
        for (int done = 0, x = wrap_int(own.first - width + shift.first, nx);
             done < length + POINTS; x = 0) {
            const int taken = min_int(nx - x, length + POINTS - done);
            COPY(window + done, halo->buffer + (ptrdiff_t)line * nx + x, taken);
            done += taken;
        }
        real *restrict to = line_at(&lines, line) - width;
#pragma omp simd
        for (int x = 0; x < length; x++) {
            real sum = 0;
#pragma GCC unroll 8
            for (int k = 0; k < POINTS; k++)
                sum += shift.weight[k] * window[x + k];
            to[x] = sum;
        }
        for (int x = 0; fold && x < width; x++)
            to[x] = to[length - 1 - x] = 0;
    }
}

void offset_rows_fill(Halo *halo, const Grid *grid, real *const *fields, int count, int width) {
    shift_rows(halo, grid, fields, count, width, false);
}

void offset_rows_fold(Halo *halo, const Grid *grid, real *const *fields, int count) {
    shift_rows(halo, grid, fields, count, HALO, true);
}
