/* The links between neighbouring points of the immersed wall, within a rank and across ranks. */
#pragma once

#include "base/team.h"
#include "fluid/grid.h"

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
} Links;

/* `owner` has the rank of each of the wall's points, and `index` lists this rank's. */
Links links_new(const Wall *wall, const Grid *grid, const int *owner, const int *index, int count);
void links_free(Links *links);

/* Once the own values are set, all ranks together fetch the borrowed ones. */
void links_share(const Links *links);

/* The values' Laplacian along the wall at an own point, times its area. */
static inline Vec links_laplacian(const Links *links, int point) {
    Vec sum = vec(0, 0, 0);
    for (const Link *link = links->all + links->start[point];
         link < links->all + links->start[point + 1]; link++)
        sum =
            vec_step(sum, link->weight, vec_sub(links->values[link->point], links->values[point]));
    return sum;
}
