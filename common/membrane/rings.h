/* The one-ring of each site of a spiral: its neighbours in order around it, stored for a block of
 * LANES sites at a time. A site and its neighbours in two consecutive slots make a triangle; the
 * last slot is followed by the first. A site that has fewer neighbours than its block has slots
 * repeats its first neighbour. */
#pragma once

#include "base/triple.h"
#include "rbf/sites.h"

/* More neighbours than a site of any spiral has. */
enum { MOST_SLOTS = 12 };

typedef struct {
    int site[LANES]; /* as a quad_offset */
    int edge[LANES]; /* the index of the edge to that neighbour */
    Lanes used;      /* 1, or 0 where the neighbour is a repeat */
} RingSlot;

/* A triangle's corners as quad_offsets, and the adjacent triangle opposite each. */
typedef struct {
    int corner[3], across[3];
} LinkedTriangle;

typedef struct {
    int count, blocks; /* the lanes beyond the last site are their own neighbours */
    int *start;        /* of each block's slots */
    RingSlot *slots;
    LinkedTriangle *facets;
} Rings;

/* The result is cached until the program ends. */
const Rings *rings_of(int count);

static inline int rings_padded(int count) {
    return (count + LANES - 1) / LANES * LANES;
}

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name.
#define EACH_NEIGHBOUR(rings, site, slot)                                                          \
    for (const RingSlot *slot = (rings)->slots + (rings)->start[(site) / LANES];                   \
         slot < (rings)->slots + (rings)->start[(site) / LANES + 1] &&                             \
         slot->used[(site) % LANES] > 0;                                                           \
         slot++)
// NOLINTEND(bugprone-macro-parentheses)

static inline int rings_neighbour(const RingSlot *slot, int site) {
    return slot->site[site % LANES] / quad_offset(1);
}

/* A triangle of the one-ring, from the edge vectors to its other two corners. All is zero for an
 * unused slot. */
typedef struct {
    Lanes area;
    Triple normal;
    Triple slope[2]; /* gradients of their barycentric weights; the site's is minus the sum */
} RingTriangle;

KERNEL RingTriangle ring_triangle_of(Triple a, Triple b, Lanes used) {
    const Triple across = triple_cross(a, b);
    const Lanes twice = used * lanes_sqrt(triple_dot(across, across)), over = lanes_inverse(twice);
    const Triple normal = triple_scale(over, across), scaled = triple_scale(over, normal);
    return (RingTriangle){twice / 2, normal, {triple_cross(b, scaled), triple_cross(scaled, a)}};
}

/* Gathers `values` at a block's neighbours, with `centre` subtracted from the vectors. The first
 * slot is repeated after the last. Returns the number of slots. */
KERNEL int rings_gather(const Rings *rings, int block, const Quad *values, Triple centre,
                        Quads around[MOST_SLOTS + 1]) {
    const RingSlot *slots = rings->slots + rings->start[block];
    const int width = rings->start[block + 1] - rings->start[block];
    int j = 0;
    do {
        const Quads there = quads_gather(values, slots[j].site);
        around[j] = (Quads){triple_sub(there.v, centre), there.s};
    } while (++j < width);
    around[width] = around[0];
    return width;
}
