/* Links between neighbouring points of rigid surfaces, within a rank and across ranks. They make
 *     D = -h^2 lap,
 * along the surface, for waves that the grid resolves. On shorter ones it levels off near 5. */
#pragma once

#include "base/triple.h"
#include "parallel/ranks.h"
#include "scene/domain.h"

/* The points of one surface. */
typedef struct {
    int count;
    const Vec *position, *normal;
    const double *area;
} Cloud;

typedef struct {
    int point; /* among the values */
    float weight;
} Link;

typedef struct {
    const Domain *domain;
    int count;  /* of this rank's own points */
    int *start; /* of each one's links */
    Link *all;
    int64_t start_capacity, capacity;
    Quad *values; /* at the own points, and then at those borrowed from other ranks */
    int *lent;    /* the own points that other ranks borrow, rank by rank */
    int lent_count;
    Quad *packet;
    Message *sends, *receives;
} Links;

/* Add this rank's cells, and then the wall, even if it has no points. */
Links links_new(const Domain *domain);
void links_add_cell(Links *links, Cloud cell);

/* `owner` has the rank of each of the wall's points. It numbers the wall's separate pieces, gives
 * each own point's in `piece`, and returns how many there are. */
int links_add_wall(Links *links, Cloud wall, const int *owner, int *piece);

/* In place of that: the wall as other links have it, from their point `first` on. */
void links_copy_wall(Links *links, const Links *other, int first);

void links_free(Links *links);

static inline void links_put(const Links *links, int point, Vec value) {
    links->values[point] = (Quad){(real)value.x, (real)value.y, (real)value.z};
}

/* Once the own values are put, all ranks together fetch the borrowed ones. */
void links_share(const Links *links);

/* The weighted mean of the values at an own point's links. */
static inline Vec links_mean(const Links *links, int point) {
    Quad sum = {0};
    real total = 0;
    for (const Link *link = links->all + links->start[point];
         link < links->all + links->start[point + 1]; link++) {
        sum += link->weight * links->values[link->point];
        total += link->weight;
    }
    return quad_vec(total > 0 ? sum / total : links->values[point]);
}

/* D of the values, at an own point. Two sums run side by side, to hide their latency. */
static inline Vec links_laplacian(const Links *links, int point) {
    const Quad *values = links->values, own = values[point];
    const Link *link = links->all + links->start[point],
               *end = links->all + links->start[point + 1];
    Quad sum = {0}, other = {0};
    for (; link + 1 < end; link += 2) {
        sum += link[0].weight * (own - values[link[0].point]);
        other += link[1].weight * (own - values[link[1].point]);
    }
    sum += link < end ? other + link->weight * (own - values[link->point]) : other;
    return vec(sum[0], sum[1], sum[2]);
}
