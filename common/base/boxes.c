#include "base/boxes.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/order.h"

typedef struct BoxEntry {
    int number, previous; /* `previous` is the bucket's previous entry, counted from 1 */
} BoxEntry;

enum { BUCKETS_PER_BOX = 8, MOST_CUBES_PER_PERIOD = 1 << 20 };

Boxes boxes_new(Vec period, double side, int expected) {
    Boxes self = {vec(side, side, side), .buckets = BUCKETS_PER_BOX * expected + 1};
    for (int a = 0; a < 3; a++)
        if (period.at[a] > 0) {
            self.turn[a] = (int)clamp(period.at[a] / side, 1, MOST_CUBES_PER_PERIOD);
            self.side.at[a] = period.at[a] / self.turn[a];
        }
    self.last = NEW(int, self.buckets);
    return self;
}

void boxes_free(Boxes *boxes) {
    FREE_ALL(boxes->last, boxes->entries, boxes->found);
}

/* The range of cubes that a box overlaps. If they outnumber the buckets, `everywhere` is set and
 * every bucket is visited instead. */
typedef struct {
    int first[3], count[3], total;
    bool everywhere;
    Vec low; /* the box's corner */
} CubeRange;

static CubeRange cubes_overlapping(const Boxes *self, const Bounds *box, double margin) {
    CubeRange range = {.low = vec_step(box->low, -margin, vec(1, 1, 1))};
    double total = 1;
    for (int a = 0; a < 3; a++) {
        /* Between offset images, rows of cubes do not repeat, and each begins at another x. */
        const bool is_offset = self->offset != 0;
        const double low = floor(range.low.at[a] / self->side.at[a]),
                     across = floor((box->high.at[a] + margin) / self->side.at[a]) - low + 1 +
                              (is_offset && a == 0),
                     turn = is_offset && a == 1 ? 0 : self->turn[a],
                     count = turn > 0 ? fmin(across, turn) : across;
        total *= count;
        if (!(total < self->buckets && fabs(low) < 1e15 && (turn > 0 || fabs(low) < 1e9)))
            return (CubeRange){.total = self->buckets, .everywhere = true};
        range.first[a] = (int)(turn > 0 ? wrap(low, turn) : low);
        range.count[a] = (int)count;
    }
    range.total = (int)total;
    return range;
}

static int bucket_at(const Boxes *self, const CubeRange *range, int index) {
    if (range->everywhere)
        return index;
    int first[3] = {range->first[0], range->first[1], range->first[2]};
    if (self->offset != 0) {
        const int row = first[1] + index / range->count[0] % range->count[1];
        const double x = range->low.x - self->offset * floor((double)row / self->turn[1]);
        first[0] = (int)wrap(floor(x / self->side.x), self->turn[0]);
    }
    uint64_t hash = 0;
    for (int a = 0; a < 3; a++) {
        const int cube = first[a] + index % range->count[a];
        hash = (hash + (uint32_t)(self->turn[a] > 0 ? wrap_int(cube, self->turn[a]) : cube)) *
               0x9e3779b97f4a7c15;
        index /= range->count[a];
    }
    return (int)((hash >> 32) % (uint64_t)self->buckets);
}

void boxes_add(Boxes *boxes, int number, const Bounds *box) {
    const CubeRange range = cubes_overlapping(boxes, box, 0);
    RESERVE(boxes->entries, boxes->capacity, boxes->count + range.total);
    for (int i = 0; i < range.total; i++) {
        int *last = &boxes->last[bucket_at(boxes, &range, i)];
        boxes->entries[boxes->count] = (BoxEntry){number, *last};
        *last = (int)++boxes->count;
    }
}

int boxes_near(Boxes *boxes, const Bounds *box, double margin) {
    const CubeRange range = cubes_overlapping(boxes, box, margin);
    int count = 0, kept = 0;
    RESERVE(boxes->found, boxes->found_capacity, 1);
    for (int i = 0; i < range.total; i++)
        for (int e = boxes->last[bucket_at(boxes, &range, i)]; e > 0;
             e = boxes->entries[e - 1].previous) {
            RESERVE(boxes->found, boxes->found_capacity, count + 1);
            boxes->found[count++] = boxes->entries[e - 1].number;
        }
    qsort(boxes->found, (size_t)count, sizeof(int), compare_ints);
    for (int i = 0; i < count; i++)
        if (kept == 0 || boxes->found[i] != boxes->found[kept - 1])
            boxes->found[kept++] = boxes->found[i];
    return kept;
}
