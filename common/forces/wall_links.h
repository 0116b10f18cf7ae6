/* The links between neighbouring points of the immersed wall, within a rank and across ranks. */
#pragma once

#include "fluid/grid.h"
#include "parallel/ranks.h"
#include "scene/problem.h"

typedef struct {
    int point; /* among the values */
    float weight;
} Link;

typedef struct {
    int count;  /* of this rank's own points */
    int *start; /* of each one's links */
    Link *all;
    Vec *values; /* at the own points, and then at those borrowed from other ranks */
    int *lent;   /* the own points that other ranks borrow, rank by rank */
    int lent_count;
    Vec *parcel;
    Message *sends, *receives;
} WallLinks;

/* `owner` has the rank of each of the wall's points, and `index` lists this rank's. */
WallLinks wall_links_new(const Wall *wall, const Grid *grid, const int *owner, const int *index,
                         int count);
void wall_links_free(WallLinks *links);

/* Once the own values are set, all ranks together fetch the borrowed ones. */
void wall_links_share(const WallLinks *links);

/* The values' Laplacian along the wall at an own point, times its area. */
static inline Vec wall_links_laplacian(const WallLinks *links, int point) {
    Vec sum = vec(0, 0, 0);
    for (const Link *link = links->all + links->start[point];
         link < links->all + links->start[point + 1]; link++)
        sum =
            vec_step(sum, link->weight, vec_sub(links->values[link->point], links->values[point]));
    return sum;
}
