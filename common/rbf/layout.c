#include "rbf/layout.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "rbf/sites.h"

/* A patch is 8 blocks of sample sites and 2 of data sites, in the ratio of a red cell. */
enum { PATCH_SAMPLE_SITES = 128, PATCH_DATA_SITES = 32 };

Layout layout_new(int data, int sample) {
    const int data_half = sites_half(data), sample_half = sites_half(sample);
    Layout layout = {.patches = max_int(divide_up(data_half, PATCH_DATA_SITES),
                                        divide_up(sample_half, PATCH_SAMPLE_SITES))};
    layout.patch_sample_blocks = divide_up(sample_half, layout.patches * BLOCK);
    layout.patch_data_blocks = data == sample ? 0 : divide_up(data_half, layout.patches * BLOCK);
    layout.sample_blocks = layout.patches * layout.patch_sample_blocks;
    layout.first_data_block = data == sample ? 0 : layout.sample_blocks;
    layout.blocks = layout.patches * layout_patch_blocks(&layout);
    layout.site = NEW(int, (int64_t)layout.blocks *BLOCK);
    return layout;
}

typedef struct {
    Vec place;
    int site;
    double key;
} Entry;

/* A list of entries that is being cut into equal parts. */
typedef struct {
    Entry *entries;
    int count, parts;
} List;

static List list_of_half(int count, int parts) {
    Vec *sites = sites_spiral(count);
    const List list = {NEW(Entry, count), sites_half(count), parts};
    for (int i = 0; i < list.count; i++)
        list.entries[i] = (Entry){sites[i], i, 0};
    free(sites);
    return list;
}

static List parts_of(List list, int from, int to) {
    const int64_t start = (int64_t)list.count * from / list.parts;
    return (List){list.entries + start, (int)((int64_t)list.count * to / list.parts - start), 1};
}

static Vec longest_axis(List list) {
    Vec mean = vec(0, 0, 0);
    for (int i = 0; i < list.count; i++)
        mean = vec_step(mean, 1.0 / list.count, list.entries[i].place);
    Matrix spread = matrix_diagonal(vec(0, 0, 0)), axes;
    for (int i = 0; i < list.count; i++)
        matrix_add_outer(&spread, 1, vec_sub(list.entries[i].place, mean));
    matrix_eigen(spread, &axes);
    return axes.row[2];
}

static int compare_entries(const void *first, const void *second) {
    const Entry *a = first, *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->site - b->site;
}

static void sort_along(List list, Vec axis) {
    for (int i = 0; i < list.count; i++)
        list.entries[i].key = vec_dot(list.entries[i].place, axis);
    qsort(list.entries, (size_t)list.count, sizeof(Entry), compare_entries);
}

/* Recursive bisection of lists[0]. The other lists are cut along the same axes. */
static void bisect(const List *lists, int list_count, int from, int to) {
    if (to - from < 2)
        return;
    const Vec axis = longest_axis(parts_of(lists[0], from, to));
    for (int l = 0; l < list_count; l++)
        sort_along(parts_of(lists[l], from, to), axis);
    bisect(lists, list_count, from, (from + to) / 2);
    bisect(lists, list_count, (from + to) / 2, to);
}

static void fill_blocks(List patch, int blocks, Vec filler, int *site, Vec *place) {
    patch.parts = blocks;
    bisect(&patch, 1, 0, blocks);
    for (int b = 0; b < blocks; b++) {
        const List block = parts_of(patch, b, b + 1);
        for (int i = 0; i < BLOCK; i++) {
            site[b * BLOCK + i] = i < block.count ? block.entries[i].site : NO_SITE;
            place[b * BLOCK + i] = block.count ? block.entries[i % block.count].place : filler;
        }
    }
}

Vec *layout_arrange(Layout *layout, int data, int sample) {
    const List lists[2] = {list_of_half(sample, layout->patches),
                           list_of_half(data, layout->patches)};
    const int blocks[2] = {layout->patch_sample_blocks, layout->patch_data_blocks};
    bisect(lists, 2, 0, layout->patches);
    Vec *place = NEW(Vec, (int64_t)layout->blocks * BLOCK);
    for (int p = 0; p < layout->patches; p++)
        for (int l = 0; l < 2; l++) {
            const int slot = BLOCK * layout_block(layout, p, l * blocks[0]);
            fill_blocks(parts_of(lists[l], p, p + 1), blocks[l],
                        parts_of(lists[0], p, p + 1).entries->place, layout->site + slot,
                        place + slot);
        }
    free(lists[0].entries);
    free(lists[1].entries);
    return place;
}
