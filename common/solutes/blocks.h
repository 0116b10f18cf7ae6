/* Loops over a field in blocks of LANES grid cells. */
#pragma once

#include "fluid/grid.h"

/* From the first local grid cell of a plane to just past its last. */
static inline ptrdiff_t plane_span(const Grid *grid) {
    return grid_index(grid, grid->own[0].count, 0, grid->own[2].count - 1);
}

// NOLINTBEGIN(bugprone-macro-parentheses): they declare the name.

/* The blocks of plane y. They run through the halos in x, and a little into that in z. */
#define EACH_BLOCK_OF(grid, y, i)                                                                  \
    for (ptrdiff_t i = (y) * (grid)->stride[1], i##_end = i + plane_span(grid); i < i##_end;       \
         i += LANES)

#define EACH_BLOCK(grid, i)                                                                        \
    for (int i##_plane = 0; i##_plane < (grid)->n[1]; i##_plane++)                                 \
        EACH_BLOCK_OF(grid, i##_plane, i)

/* All blocks from index `first` on, halos included. */
#define EACH_BLOCK_FROM(grid, first, i)                                                            \
    for (ptrdiff_t i = (first), i##_end = (grid)->size - (grid)->origin; i < i##_end; i += LANES)

// NOLINTEND(bugprone-macro-parentheses)

/* A local grid cell, for loops that take one at a time. Start with it zeroed. */
typedef struct {
    int at[3];
    ptrdiff_t index;
} Node;

static inline bool node_is_local(const Grid *grid, const Node *node) {
    return node->at[1] < grid->n[1];
}

static inline void node_advance(const Grid *grid, Node *node) {
    int *at = node->at;
    if (++at[0] == grid->own[0].count) {
        at[0] = 0;
        at[2] = (at[2] + 1) % grid->own[2].count;
        at[1] += at[2] == 0;
    }
    node->index = grid_index(grid, at[0], at[1], at[2]);
}

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name.
#define EACH_NODE(grid, node)                                                                      \
    for (Node node = {0}; node_is_local(grid, &(node)); node_advance(grid, &(node)))
// NOLINTEND(bugprone-macro-parentheses)

static inline Vec node_centre(const Grid *grid, const Node *node) {
    return vec_scale(grid->h, vec(grid->own[0].first + node->at[0] + 0.5, node->at[1] + 0.5,
                                  grid->own[2].first + node->at[2] + 0.5));
}

KERNEL Lanes lanes_share(Lanes a) {
    return lanes_min(lanes_positive(a), lanes_of(1));
}

KERNEL real lanes_largest(Lanes a) {
    a = lanes_max(a, lanes_flip(a, 8 % LANES));
    a = lanes_max(a, lanes_flip(a, 4 % LANES));
    a = lanes_max(a, lanes_flip(a, 2 % LANES));
    return lanes_max(a, lanes_flip(a, 1))[0];
}
