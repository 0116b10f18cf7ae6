#include "fluid/transpose.h"

#include "base/memory.h"
#include "base/numbers.h"

static Span span_of_rank(int units, int per_unit, int ranks, int rank) {
    const Span span = span_part(units, ranks, rank);
    return (Span){span.first * per_unit, span.count * per_unit};
}

/* The piece that is exchanged with a rank, as a rectangle of what this rank holds. */
typedef struct {
    Span rows, columns;
} Piece;

static Piece piece_of(const Transpose *self, Distribution holding, int rank) {
    const TableShape *shape = &self->shape;
    Piece piece = {span_of_rank(shape->row_units, shape->rows_per_unit, self->ranks,
                                holding == BY_ROWS ? self->me : rank),
                   span_of_rank(shape->column_units, shape->columns_per_unit, self->ranks,
                                holding == BY_ROWS ? rank : self->me)};
    (holding == BY_ROWS ? &piece.rows : &piece.columns)->first = 0;
    return piece;
}

static size_t piece_bytes(const Transpose *self, Distribution holding, int rank) {
    const Piece piece = piece_of(self, holding, rank);
    return (size_t)((int64_t)self->shape.layers * piece.rows.count * piece.columns.count) *
           sizeof(real);
}

Transpose transpose_new(const Grid *grid, int axis, TableShape shape) {
    Transpose self = {shape, grid->parts[axis], grid->part[axis]};
    self.own = NEW(char, (int64_t)piece_bytes(&self, BY_ROWS, self.me));
    for (Distribution holding = BY_ROWS; holding <= BY_COLUMNS; holding++) {
        self.pieces[holding] = NEW(SharedBuffer, self.ranks);
        for (int r = 0; r < self.ranks; r++)
            self.pieces[holding][r] = (SharedBuffer){
                axis == 0 ? grid_rank(grid, r, grid->part[2]) : grid_rank(grid, grid->part[0], r),
                r == self.me ? 0 : piece_bytes(&self, holding, r)};
    }
    self.memory = shared_buffers_open(self.pieces[BY_ROWS], self.pieces[BY_COLUMNS], self.ranks);
    return self;
}

void transpose_free(Transpose *transpose) {
    SharedBuffer *const *pieces = transpose->pieces;
    shared_buffers_close(transpose->memory, pieces[BY_ROWS], pieces[BY_COLUMNS], transpose->ranks);
    FREE_ALL(pieces[BY_ROWS], pieces[BY_COLUMNS], transpose->own);
}

/* Rows are short, so a call to memcpy would cost more than the copy. */
KERNEL void copy_row(real *to, const real *from, ptrdiff_t length) {
    if (length < LANES) {
        COPY(to, from, length);
        return;
    }
    for (ptrdiff_t i = 0; i < length - LANES; i += LANES)
        lanes_store(to + i, lanes_load(from + i));
    lanes_store(to + length - LANES, lanes_load(from + length - LANES));
}

/* Exactly one of `from` and `to` is given. */
KERNEL void copy_rows(const Transpose *self, Distribution holding, ptrdiff_t layer, Span rows,
                      const real *from, real *to, ptrdiff_t step) {
    for (int r = 0; r < self->ranks; r++) {
        const Piece piece = piece_of(self, holding, r);
        real *data = r == self->me ? self->own : self->pieces[holding][r].data;
        const ptrdiff_t width = piece.columns.count;
        const int end = min_int(rows.first + rows.count, piece.rows.first + piece.rows.count);
        for (int row = max_int(rows.first, piece.rows.first); row < end; row++) {
            real *held = data + (layer * piece.rows.count + row - piece.rows.first) * width;
            const ptrdiff_t offset = (row - rows.first) * step + piece.columns.first;
            if (from)
                copy_row(held, from + offset, width);
            else if (to)
                copy_row(to + offset, held, width);
        }
    }
}

void transpose_put(Transpose *transpose, Distribution holding, int layer, Span rows,
                   const real *from, ptrdiff_t step) {
    if (holding != transpose->held)
        transpose_regroup(transpose, holding);
    copy_rows(transpose, holding, layer, rows, from, NULL, step);
}

void transpose_get(const Transpose *transpose, Distribution holding, int layer, Span rows, real *to,
                   ptrdiff_t step) {
    copy_rows(transpose, holding, layer, rows, NULL, to, step);
}

void transpose_regroup(Transpose *transpose, Distribution to) {
    shared_buffers_trade(transpose->pieces[!to], transpose->pieces[to], transpose->ranks);
    transpose->held = to;
}
