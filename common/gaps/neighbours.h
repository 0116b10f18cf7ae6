/* Finds the cells, on any rank, that are near each local cell. No rank sees all cells: the domain
 * is split into tiles, and each tile's rank pairs the bounding boxes that overlap it. */
#pragma once

#include <stdint.h>

#include "scene/domain.h"

typedef struct {
    Bounds bounds;
    int number;      /* in the problem */
    int rank, index; /* the rank that owns it, and its local index there */
} CellBox;

typedef struct {
    CellBox other;
    int index, rank; /* of the local cell */
} Neighbour;

typedef struct {
    Neighbour *all;
    int64_t count;
} Neighbours;

/* Returns the pairs whose boxes overlap in some periodic image, including each cell with itself.
 * They are sorted by other.rank, other.index and then index. The caller frees `all`. Collective
 * over all ranks. */
Neighbours neighbours_find(const Domain *domain, const CellBox *local_boxes, int count);
