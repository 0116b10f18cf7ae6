#include "fluid/fourier.h"

#include "base/memory.h"
#include "base/numbers.h"

/* Two real rows go through one complex transform, which FFTW does more than twice as fast as
 * their two real ones. Plans are estimated, since measured ones round differently from run to run.
 */
enum { FORWARD, BACKWARD };

/* The length of a row of x modes in the work space: vector loops run past its end. */
static ptrdiff_t mode_step(const Grid *grid) {
    return round_up(2 * (grid->n[0] / 2 + 1), LANES);
}

/* The length of a complex row, which holds a pair of real rows and also has padding before it. */
static int pair_step(const Grid *grid) {
    return round_up(2 * grid->n[0] + 2 * LANES, 16);
}

static FFTW(plan) plan(int length, int count, real *from, int from_stride, int from_step, real *to,
                       int to_stride, int to_step, int direction) {
    return FFTW(plan_many_dft)(1, &length, count, (FFTW(complex) *)from, NULL, from_stride,
                               from_step, (FFTW(complex) *)to, NULL, to_stride, to_step,
                               direction == FORWARD ? FFTW_FORWARD : FFTW_BACKWARD,
                               FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
}

Fourier fourier_new(const Grid *grid, int fields) {
    const int nx = grid->n[0], ny = grid->n[1], nz = grid->n[2], mx = nx / 2 + 1;
    const int rows = grid->own[2].count;
    Fourier self = {grid, fields, span_part(ny, grid->parts[0], grid->part[0]),
                    span_part(mx, grid->parts[2], grid->part[2]),
                    span_part(nz, grid->parts[0], grid->part[0])};
    self.row = round_up(2 * self.kx.count * self.kz.count, 32);
    self.to_z = transpose_new(grid, 2, (TableShape){fields * self.planes.count, nz, 1, mx, 2});
    if (grid->parts[0] > 1) {
        self.to_lines = transpose_new(grid, 0, (TableShape){fields, ny, rows, nx, 1});
        self.to_y = transpose_new(grid, 0, (TableShape){fields, ny, self.kx.count, nz, 2});
    }
    const int64_t size = max_int((rows + 3) * pair_step(grid), 2 * nz * self.kx.count);
    for (int w = 0; w < 3; w++)
        self.work[w] = NEW(real, size + 16) + 16;
    const int pairs = divide_up(rows, 2), step = pair_step(grid) / 2, count = self.kx.count;
    for (int direction = FORWARD; direction <= BACKWARD; direction++)
        self.along_x[direction] =
            plan(nx, pairs, self.work[0], 1, step, self.work[1], 1, step, direction);
    self.along_z[FORWARD] = plan(nz, count, self.work[0], count, 1, self.work[1], 1, nz, FORWARD);
    self.along_z[BACKWARD] = plan(nz, count, self.work[1], 1, nz, self.work[0], count, 1, BACKWARD);
    return self;
}

void fourier_free(Fourier *fourier) {
    for (int direction = FORWARD; direction <= BACKWARD; direction++) {
        FFTW(destroy_plan)(fourier->along_x[direction]);
        FFTW(destroy_plan)(fourier->along_z[direction]);
    }
    for (int w = 0; w < 3; w++)
        free(fourier->work[w] - 16);
    transpose_free(&fourier->to_lines);
    transpose_free(&fourier->to_z);
    transpose_free(&fourier->to_y);
}

/* (1, -1, 1, -1, ...): multiplying by it conjugates interleaved complex numbers. */
KERNEL Lanes conjugator(void) {
    Lanes signs = {0};
#pragma GCC unroll 16
    for (int i = 0; i < LANES; i++)
        signs[i] = i % 2 ? -1 : 1;
    return signs;
}

/* From Z, the transform of a + i b: 2 A(k) = Z(k) + conj Z(-k), 2 i B(k) = Z(k) - conj Z(-k). */
static void separate(real *z, ptrdiff_t n, real *a, real *b) {
    z[2 * n] = z[0];
    z[2 * n + 1] = z[1];
    for (ptrdiff_t i = 0; i <= n; i += LANES) {
        const Lanes here = lanes_load(z + i), mirror = lanes_load(z + 2 * n + 2 - i - LANES);
        lanes_store(a + i, here + conjugator() * lanes_flip(mirror, LANES - 2));
        lanes_store(b + i, lanes_flip(mirror, LANES - 1) + conjugator() * lanes_flip(here, 1));
    }
}

/* Z(k) = A(k) + i B(k), and Z(-k) = conj A(k) + i conj B(k). The loops go from the middle outwards,
 * so that neither half's last vector overwrites the other half. */
static void combine(const real *a, const real *b, ptrdiff_t n, real *z) {
    const ptrdiff_t length = 2 * (n / 2 + 1);
    for (ptrdiff_t end = length; end > 0; end -= LANES) {
        const Lanes first = lanes_load(a + end - LANES), second = lanes_load(b + end - LANES);
        lanes_store(z + 2 * n + 2 - end,
                    conjugator() * lanes_flip(first, LANES - 2) + lanes_flip(second, LANES - 1));
    }
    for (ptrdiff_t end = length; end > 0; end -= LANES)
        lanes_store(z + end - LANES, lanes_load(a + end - LANES) -
                                         conjugator() * lanes_flip(lanes_load(b + end - LANES), 1));
}

static void forward_x(Fourier *self, int layer, const real *plane, ptrdiff_t step) {
    const Grid *grid = self->grid;
    const ptrdiff_t nx = grid->n[0], rows = grid->own[2].count, pair = pair_step(grid),
                    modes = mode_step(grid);
    for (ptrdiff_t z = 0; z < rows; z += 2) {
        const real *restrict a = plane + z * step, *restrict b = z + 1 < rows ? a + step : a;
        real *restrict to = self->work[0] + z / 2 * pair;
        for (ptrdiff_t x = 0; x < nx; x++) {
            to[2 * x] = a[x];
            to[2 * x + 1] = b[x];
        }
    }
    FFTW(execute)(self->along_x[FORWARD]);
    for (ptrdiff_t z = 0; z < rows; z += 2)
        separate(self->work[1] + z / 2 * pair, nx, self->work[0] + z * modes,
                 self->work[0] + (z + 1) * modes);
    transpose_put(&self->to_z, BY_ROWS, layer, (Span){0, (int)rows}, self->work[0], modes);
}

static void backward_x(const Fourier *self, int layer, real *plane, ptrdiff_t step) {
    const Grid *grid = self->grid;
    const ptrdiff_t nx = grid->n[0], rows = grid->own[2].count, pair = pair_step(grid),
                    modes = mode_step(grid);
    transpose_get(&self->to_z, BY_ROWS, layer, (Span){0, (int)rows}, self->work[1], modes);
    for (ptrdiff_t z = 0; z < rows; z += 2) {
        const real *a = self->work[1] + z * modes;
        combine(a, z + 1 < rows ? a + modes : a, nx, self->work[0] + z / 2 * pair);
    }
    FFTW(execute)(self->along_x[BACKWARD]);
    for (ptrdiff_t z = 0; z < rows; z += 2) {
        real *restrict a = plane + z * step, *restrict b = z + 1 < rows ? a + step : self->work[0];
        const real *restrict from = self->work[1] + z / 2 * pair;
        for (ptrdiff_t x = 0; x < nx; x++) {
            a[x] = from[2 * x];
            b[x] = from[2 * x + 1];
        }
    }
}

/* With slabs, a rank's rows are whole lines in x and it holds every y, so the first and the last of
 * the three transposes are not needed. */
static bool in_slabs(const Fourier *self) {
    return self->grid->parts[0] == 1;
}

static Span rows_of(int index, int rows) {
    return (Span){index * rows, rows};
}

void fourier_put(Fourier *fourier, int field, int y, const real *plane) {
    const Grid *grid = fourier->grid;
    if (in_slabs(fourier))
        forward_x(fourier, fourier->fields * y + field, plane, grid->stride[2]);
    else
        transpose_put(&fourier->to_lines, BY_COLUMNS, field, rows_of(y, grid->own[2].count), plane,
                      grid->stride[2]);
}

void fourier_get(const Fourier *fourier, int field, int y, real *plane) {
    const Grid *grid = fourier->grid;
    if (in_slabs(fourier))
        backward_x(fourier, fourier->fields * y + field, plane, grid->stride[2]);
    else
        transpose_get(&fourier->to_lines, BY_COLUMNS, field, rows_of(y, grid->own[2].count), plane,
                      grid->stride[2]);
}

static void execute(FFTW(plan) transform, real *from, real *to) {
    FFTW(execute_dft)(transform, (FFTW(complex) *)from, (FFTW(complex) *)to);
}

void fourier_forward(Fourier *fourier) {
    const int *n = fourier->grid->n, fields = fourier->fields,
              layers = fields * fourier->planes.count, kx = fourier->kx.count;
    const bool slabs = in_slabs(fourier);
    if (!slabs)
        transpose_regroup(&fourier->to_lines, BY_ROWS);
    for (int s = 0; !slabs && s < layers; s++) {
        transpose_get(&fourier->to_lines, BY_ROWS, s % fields,
                      rows_of(s / fields, fourier->grid->own[2].count), fourier->work[2], n[0]);
        forward_x(fourier, s, fourier->work[2], n[0]);
    }
    transpose_regroup(&fourier->to_z, BY_COLUMNS);
    for (int s = 0; s < layers; s++) {
        real *modes = slabs ? fourier_modes(fourier, s % fields, s / fields) : fourier->work[1];
        transpose_get(&fourier->to_z, BY_COLUMNS, s, (Span){0, n[2]}, fourier->work[0],
                      (ptrdiff_t)2 * kx);
        execute(fourier->along_z[FORWARD], fourier->work[0], modes);
        if (!slabs)
            transpose_put(&fourier->to_y, BY_ROWS, s % fields, rows_of(s / fields, kx), modes,
                          (ptrdiff_t)2 * n[2]);
    }
    if (!slabs)
        transpose_regroup(&fourier->to_y, BY_COLUMNS);
    for (int s = 0; !slabs && s < fields * n[1]; s++)
        transpose_get(&fourier->to_y, BY_COLUMNS, s % fields, rows_of(s / fields, kx),
                      fourier_modes(fourier, s % fields, s / fields),
                      (ptrdiff_t)2 * fourier->kz.count);
    const ptrdiff_t used = (ptrdiff_t)2 * kx * fourier->kz.count;
    for (int s = 0; s < fields * n[1]; s++)
        CLEAR(fourier_modes(fourier, s % fields, s / fields) + used, fourier->row - used);
}

void fourier_backward(Fourier *fourier) {
    const int *n = fourier->grid->n, fields = fourier->fields,
              layers = fields * fourier->planes.count, kx = fourier->kx.count;
    const bool slabs = in_slabs(fourier);
    for (int s = 0; !slabs && s < fields * n[1]; s++)
        transpose_put(&fourier->to_y, BY_COLUMNS, s % fields, rows_of(s / fields, kx),
                      fourier_modes(fourier, s % fields, s / fields),
                      (ptrdiff_t)2 * fourier->kz.count);
    if (!slabs)
        transpose_regroup(&fourier->to_y, BY_ROWS);
    for (int s = 0; s < layers; s++) {
        real *modes = slabs ? fourier_modes(fourier, s % fields, s / fields) : fourier->work[1];
        if (!slabs)
            transpose_get(&fourier->to_y, BY_ROWS, s % fields, rows_of(s / fields, kx), modes,
                          (ptrdiff_t)2 * n[2]);
        execute(fourier->along_z[BACKWARD], modes, fourier->work[0]);
        transpose_put(&fourier->to_z, BY_COLUMNS, s, (Span){0, n[2]}, fourier->work[0],
                      (ptrdiff_t)2 * kx);
    }
    transpose_regroup(&fourier->to_z, BY_ROWS);
    for (int s = 0; !slabs && s < layers; s++) {
        backward_x(fourier, s, fourier->work[2], n[0]);
        transpose_put(&fourier->to_lines, BY_ROWS, s % fields,
                      rows_of(s / fields, fourier->grid->own[2].count), fourier->work[2], n[0]);
    }
    if (!slabs)
        transpose_regroup(&fourier->to_lines, BY_COLUMNS);
}
