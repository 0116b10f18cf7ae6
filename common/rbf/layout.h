/* The order in which operators give their results: half of the sample sites and half of the data
 * sites, sorted into compact blocks of slots, and the blocks into compact patches. */
#pragma once

#include "rbf/interpolant.h"

enum { NO_SITE = -1 };

typedef struct {
    int patches;
    int patch_sample_blocks, patch_data_blocks;
    int sample_blocks;    /* the blocks of sample sites come first */
    int first_data_block; /* 0 where the data sites are the sample sites */
    int blocks;
    int *site; /* for each slot; NO_SITE for padding */
} Layout;

/* Sets the sizes, and allocates the slots for layout_arrange to fill. */
Layout layout_new(int data, int sample);

/* Fills the slots, and returns the place of each on the sphere. The caller frees the result. */
Vec *layout_arrange(Layout *layout, int data, int sample);

static inline int layout_patch_blocks(const Layout *layout) {
    return layout->patch_sample_blocks + layout->patch_data_blocks;
}

/* The number, in the whole layout, of a patch's b-th block. */
static inline int layout_block(const Layout *layout, int patch, int b) {
    return b < layout->patch_sample_blocks
               ? patch * layout->patch_sample_blocks + b
               : layout->sample_blocks + patch * layout->patch_data_blocks + b -
                     layout->patch_sample_blocks;
}
