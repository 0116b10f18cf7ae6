#include "base/boxes.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "base/order.h"

typedef struct BoxEntry {
    int number, before; /* the entry before it in its bucket, counted from 1 */
} BoxEntry;

enum { BUCKETS_FOR_EACH = 8, MOST_IN_TURN = 1 << 20 };

Boxes boxes_new(Vec period, double side, int expected) {
    Boxes self = {vec(side, side, side), .buckets = BUCKETS_FOR_EACH * expected + 1};
    for (int a = 0; a < 3; a++)
        if (period.at[a] > 0) {
            self.turn[a] = (int)clamp(period.at[a] / side, 1, MOST_IN_TURN);
            self.side.at[a] = period.at[a] / self.turn[a];
        }
    self.last = NEW(int, self.buckets);
    return self;
}

void boxes_free(Boxes *boxes) {
    FREE_ALL(boxes->last, boxes->entries, boxes->found);
}

/* The cubes that a box touches. If they outnumber the buckets, it is all of those instead. */
typedef struct {
    int first[3], count[3], total;
    bool everywhere;
} Cover;

static Cover cover_of(const Boxes *self, const Bounds *box, double margin) {
    Cover cover = {0};
    double total = 1;
    for (int a = 0; a < 3; a++) {
        const double low = floor((box->low.at[a] - margin) / self->side.at[a]),
                     across = floor((box->high.at[a] + margin) / self->side.at[a]) - low + 1,
                     turn = self->turn[a], count = turn > 0 ? fmin(across, turn) : across;
        total *= count;
        if (!(total < self->buckets && fabs(low) < 1e15 && (turn > 0 || fabs(low) < 1e9)))
            return (Cover){.total = self->buckets, .everywhere = true};
        cover.first[a] = (int)(turn > 0 ? wrap(low, turn) : low);
        cover.count[a] = (int)count;
    }
    cover.total = (int)total;
    return cover;
}

static int bucket_at(const Boxes *self, const Cover *cover, int index) {
    if (cover->everywhere)
        return index;
    uint64_t hash = 0;
    for (int a = 0; a < 3; a++) {
        const int cube = cover->first[a] + index % cover->count[a];
        hash = (hash + (uint32_t)(self->turn[a] > 0 ? cube % self->turn[a] : cube)) *
               0x9e3779b97f4a7c15;
        index /= cover->count[a];
    }
    return (int)((hash >> 32) % (uint64_t)self->buckets);
}

void boxes_add(Boxes *boxes, int number, const Bounds *box) {
    const Cover cover = cover_of(boxes, box, 0);
    RESERVE(boxes->entries, boxes->capacity, boxes->count + cover.total);
    for (int i = 0; i < cover.total; i++) {
        int *last = &boxes->last[bucket_at(boxes, &cover, i)];
        boxes->entries[boxes->count] = (BoxEntry){number, *last};
        *last = (int)++boxes->count;
    }
}

int boxes_near(Boxes *boxes, const Bounds *box, double margin) {
    const Cover cover = cover_of(boxes, box, margin);
    int count = 0, kept = 0;
    RESERVE(boxes->found, boxes->found_capacity, 1);
    for (int i = 0; i < cover.total; i++)
        for (int e = boxes->last[bucket_at(boxes, &cover, i)]; e > 0;
             e = boxes->entries[e - 1].before) {
            RESERVE(boxes->found, boxes->found_capacity, count + 1);
            boxes->found[count++] = boxes->entries[e - 1].number;
        }
    qsort(boxes->found, (size_t)count, sizeof(int), compare_ints);
    for (int i = 0; i < count; i++)
        if (kept == 0 || boxes->found[i] != boxes->found[kept - 1])
            boxes->found[kept++] = boxes->found[i];
    return kept;
}
