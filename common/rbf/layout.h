/* The order in which operators give their results: half of the sample sites and half of the data
 * sites, sorted into compact blocks of slots, and the blocks into compact patches. */
#pragma once

#include "rbf/interpolant.h"

enum { NO_SITE = -1 };

typedef struct {
    int patches;
    int patch_sample_blocks, patch_data_blocks;
    int sample_blocks;    /* these come first */
    int first_data_block; /* 0 where the data sites are the sample sites */
    int blocks;
    int *site; /* for each slot; NO_SITE where it only fills its block */
} Layout;

/* The sizes, with the slots left to fill. */
Layout layout_new(int data, int sample);

/* Fills the slots, and returns the place of each on the sphere. Free the places. */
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
