/* The space that a network's tubes fill.
 *
 * Each tube is the points within its radius of a segment, so d = |offset| - radius is zero on its
 * wall. Where two meet, the wall is the zero of a smooth minimum,
 *
 *     min(d1, d2) - max(k - |d1 - d2|, 0)^2 / (4 k),    k = FILLET r (1 - n1 . n2) / 2.
 *
 * That fills the crotch, and leaves no bulge where their normals n agree. */
#pragma once

#include "base/boxes.h"
#include "meshes/network.h"

typedef struct {
    const Network *network;
    Boxes *boxes; /* of the segments, grown by their radii and by `reach` */
    double reach; /* the field is exact this far from the wall, and at least `reach` beyond */
    Nearest middles;
    double longest;           /* the greatest distance from a segment's midpoint to its wall */
    struct Shortlist *nearby; /* the segments that matter near the last point of the field */
} Tubes;

Tubes tubes_new(const Network *network);
void tubes_free(Tubes *tubes);

/* The smooth minimum over the tubes; `tubes` is a Tubes. It is fastest for points in close
 * succession. */
double tubes_field(const void *tubes, Vec point);

/* Encloses the tubes and their fillets. */
Bounds tubes_bounds(const Network *network);

/* Marks the segments of the connected piece of the greatest volume. The caller frees the result. */
bool *tubes_largest_piece(const Network *network);

/* Leaves only that piece, with a note if there are others. */
void tubes_keep_largest_piece(Network *network, const char *name);
