#include "gaps/neighbours.h"

#include "base/boxes.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/order.h"
#include "parallel/ranks.h"

/* A box, and the rank that it goes to. */
typedef struct {
    CellBox box;
    int to;
} AddressedBox;

typedef struct {
    AddressedBox *all;
    int64_t count, capacity;
} AddressedBoxes;

/* The tiles are about square in x and z, and there is at most one for each rank. Offset images do
 * not repeat along x, so there they are in y and z. */
static void address_to_tiles(AddressedBoxes *addressed, const Domain *domain, const CellBox *box) {
    const Vec size = domain_size(domain);
    const int axes[2] = {domain->images.offset != 0, 2};
    int tiles[2] = {(int)clamp(sqrt(ranks_count() * size.at[axes[0]] / size.z), 1, ranks_count())};
    tiles[1] = ranks_count() / tiles[0];
    int first[2], count[2];
    for (int k = 0; k < 2; k++) {
        const double per_length = tiles[k] / size.at[axes[k]],
                     low = floor(box->bounds.low.at[axes[k]] * per_length);
        first[k] = (int)clamp(wrap(low, tiles[k]), 0, tiles[k] - 1);
        count[k] =
            (int)clamp(floor(box->bounds.high.at[axes[k]] * per_length) - low + 1, 1, tiles[k]);
    }
    RESERVE(addressed->all, addressed->capacity, addressed->count + (int64_t)count[0] * count[1]);
    for (int k = 0; k < count[1]; k++)
        for (int i = 0; i < count[0]; i++)
            addressed->all[addressed->count++] = (AddressedBox){
                *box, (first[1] + k) % tiles[1] * tiles[0] + (first[0] + i) % tiles[0]};
}

static int compare_addresses(const void *a, const void *b) {
    return ((const AddressedBox *)a)->to - ((const AddressedBox *)b)->to;
}

static AddressedBoxes gather_on_tiles(const Domain *domain, const CellBox *local_boxes, int count) {
    AddressedBoxes leaving = {NEW(AddressedBox, 1)}, arrived = {0};
    for (int m = 0; m < count; m++)
        address_to_tiles(&leaving, domain, &local_boxes[m]);
    qsort(leaving.all, (size_t)leaving.count, sizeof(AddressedBox), compare_addresses);
    int *outgoing = NEW(int, ranks_count()), *incoming = NEW(int, ranks_count());
    for (int64_t i = 0; i < leaving.count; i++)
        outgoing[leaving.all[i].to]++;
    arrived.all =
        ranks_all_to_all(leaving.all, outgoing, sizeof(AddressedBox), incoming, &arrived.count);
    FREE_ALL(leaving.all, outgoing, incoming);
    return arrived;
}

static Neighbours find_overlaps(const Domain *domain, const AddressedBoxes *on_tile) {
    double side = domain->spacing;
    for (const AddressedBox *entry = on_tile->all; entry < on_tile->all + on_tile->count; entry++)
        side += vec_distance(entry->box.bounds.low, entry->box.bounds.high) / 2 /
                (double)on_tile->count;
    Boxes boxes = domain_boxes(domain, side, (int)on_tile->count);
    for (int i = 0; i < on_tile->count; i++)
        boxes_add(&boxes, i, &on_tile->all[i].box.bounds);
    Neighbours pairs = {NEW(Neighbour, 1)};
    int64_t capacity = 1;
    for (const AddressedBox *entry = on_tile->all; entry < on_tile->all + on_tile->count; entry++)
        for (int k = boxes_near(&boxes, &entry->box.bounds, 0) - 1; k >= 0; k--) {
            const CellBox *other = &on_tile->all[boxes.found[k]].box;
            Vec shifts[MOST_IMAGES];
            if (domain_images_near(domain, &entry->box.bounds, &other->bounds, 0, shifts) == 0)
                continue;
            RESERVE(pairs.all, capacity, pairs.count + 1);
            pairs.all[pairs.count++] = (Neighbour){*other, entry->box.index, entry->box.rank};
        }
    boxes_free(&boxes);
    return pairs;
}

static int compare_neighbours(const void *first, const void *second) {
    const Neighbour *a = first, *b = second;
    return a->rank != b->rank                 ? a->rank - b->rank
           : a->other.rank != b->other.rank   ? a->other.rank - b->other.rank
           : a->other.index != b->other.index ? a->other.index - b->other.index
                                              : a->index - b->index;
}

/* Removes duplicates too, since two cells may have been paired on several tiles. */
static void sort_unique(Neighbours *pairs) {
    pairs->count =
        order_sort_unique(pairs->all, pairs->count, sizeof(Neighbour), compare_neighbours);
}

Neighbours neighbours_find(const Domain *domain, const CellBox *local_boxes, int count) {
    const AddressedBoxes on_tile = gather_on_tiles(domain, local_boxes, count);
    Neighbours found = find_overlaps(domain, &on_tile), local = {0};
    sort_unique(&found);
    int *outgoing = NEW(int, ranks_count()), *incoming = NEW(int, ranks_count());
    for (int64_t i = 0; i < found.count; i++)
        outgoing[found.all[i].rank]++;
    local.all = ranks_all_to_all(found.all, outgoing, sizeof(Neighbour), incoming, &local.count);
    sort_unique(&local);
    FREE_ALL(on_tile.all, found.all, outgoing, incoming);
    return local;
}
