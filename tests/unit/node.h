/* Steps through every component at each of this rank's grid points. Start with it zeroed. */
#pragma once

#include "fluid/grid.h"

typedef struct {
    int number, component;
    ptrdiff_t index;
    Vec place;
} Node;

static inline bool next_node(const Grid *grid, Node *node) {
    int rest = node->number++;
    node->component = rest % 3;
    node->index = 0;
    rest /= 3;
    for (int a = 0; a < 3; a++) {
        const int at = rest % grid->own[a].count;
        rest /= grid->own[a].count;
        node->index += at * grid->stride[a];
        node->place.at[a] = grid->h * (grid->own[a].first + at + (a == node->component ? 0 : 0.5));
    }
    return rest == 0;
}
