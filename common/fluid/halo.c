#include "fluid/halo.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "fluid/offset_rows.h"
#include "parallel/ranks.h"

/* A box of values: in a field, or packed in a message. */
typedef struct {
    real *first;
    ptrdiff_t plane, row;
} View;

KERNEL void move_rows(View to, View from, const int size[3], int length, bool add) {
    for (ptrdiff_t y = 0; y < size[1]; y++)
        for (ptrdiff_t z = 0; z < size[2]; z++) {
            real *restrict target = to.first + y * to.plane + z * to.row;
            const real *restrict source = from.first + y * from.plane + z * from.row;
            for (int x = 0; x < length; x++)
                target[x] = add ? target[x] + source[x] : source[x];
        }
}

static void move(View to, View from, const int size[3], bool add) {
    if (size[0] == HALO && add)
        move_rows(to, from, size, HALO, true);
    else if (size[0] == HALO)
        move_rows(to, from, size, HALO, false);
    else if (add)
        move_rows(to, from, size, size[0], true);
    else
        move_rows(to, from, size, size[0], false);
}

/* The layers along one axis. They include the halos of the axes that are filled earlier, in the
 * order x, z, y, which carries values into the corners. */
typedef struct {
    const Grid *grid;
    int axis, width;
    int size[3];
    ptrdiff_t corner;
} Layers;

static Layers layers_along(const Grid *grid, int axis, int width) {
    Layers layers = {grid, axis, width};
    for (int a = 0; a < 3; a++) {
        const bool filled = a != axis && (a == 0 || axis == 1);
        layers.size[a] = a == axis ? width : grid->own[a].count + (filled ? 2 * width : 0);
        layers.corner -= filled ? width * grid->stride[a] : 0;
    }
    return layers;
}

/* The halo on the low or high side if `in_halo`, or else the local layer next to it. */
static View layer(const Layers *layers, real *field, int side, bool in_halo) {
    const Grid *grid = layers->grid;
    const int count = grid->own[layers->axis].count, width = layers->width;
    const int first = side ? count - (in_halo ? 0 : width) : in_halo ? -width : 0;
    return (View){field + layers->corner + first * grid->stride[layers->axis], grid->stride[1],
                  grid->stride[2]};
}

static int neighbour(const Grid *grid, int axis, int side) {
    int part[3] = {grid->part[0], 0, grid->part[2]};
    part[axis] = wrap_int(part[axis] + (side ? 1 : -1), grid->parts[axis]);
    return grid_rank(grid, part[0], part[2]);
}

static void exchange_along(Halo *halo, Layers layers, real *const *fields, int count, bool fold) {
    const int *size = layers.size;
    if (layers.grid->parts[layers.axis] == 1) {
        for (int f = 0; f < count; f++)
            for (int side = 0; side < 2; side++)
                move(layer(&layers, fields[f], !side, !fold), layer(&layers, fields[f], side, fold),
                     size, fold);
        return;
    }
    const ptrdiff_t plane = (ptrdiff_t)size[0] * size[2], box = plane * size[1], all = box * count;
    RESERVE(halo->buffer, halo->capacity, 4 * all);
    Message sends[2], receives[2];
    for (int side = 0; side < 2; side++) {
        real *packed = halo->buffer + side * all;
        for (int f = 0; f < count; f++)
            move((View){packed + f * box, plane, size[0]}, layer(&layers, fields[f], side, fold),
                 size, false);
        const size_t bytes = (size_t)all * sizeof(real);
        sends[side] = (Message){neighbour(layers.grid, layers.axis, side), packed, bytes};
        receives[side] =
            (Message){neighbour(layers.grid, layers.axis, !side), packed + 2 * all, bytes};
    }
    ranks_exchange(sends, 2, receives, 2);
    for (int side = 0; side < 2; side++)
        for (int f = 0; f < count; f++)
            move(layer(&layers, fields[f], !side, !fold),
                 (View){(real *)receives[side].data + f * box, plane, size[0]}, size, fold);
}

static const int ORDER[3] = {0, 2, 1};

void halo_fill(Halo *halo, const Grid *grid, real *const *fields, int count, int width) {
    for (int pass = 0; pass < (grid->periodic ? 3 : 2); pass++)
        exchange_along(halo, layers_along(grid, ORDER[pass], width), fields, count, false);
    if (grid->images->offset != 0)
        offset_rows_fill(halo, grid, fields, count, width);
}

void halo_fold(Halo *halo, const Grid *grid, real *const *fields, int count) {
    if (grid->images->offset != 0)
        offset_rows_fold(halo, grid, fields, count);
    for (int pass = grid->periodic ? 2 : 1; pass >= 0; pass--)
        exchange_along(halo, layers_along(grid, ORDER[pass], HALO), fields, count, true);
}
