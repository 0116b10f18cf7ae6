/* Links between neighbouring points of rigid surfaces, within a rank and across ranks. They define
 *     D = -h^2 lap,
 * along the surface, for waves that the grid resolves. On shorter waves D levels off near 5. */
#pragma once

#include "base/triple.h"
#include "parallel/ranks.h"
#include "scene/domain.h"

/* The points of one surface. */
typedef struct {
    int count;
    const Vec *position, *normal;
    const double *area;
} SurfacePoints;

typedef struct {
    int point; /* an index into Links.values */
    float weight;
} Link;

typedef struct {
    const Domain *domain;
    int count;  /* of local points */
    int *start; /* the index in `all` of each point's first link */
    Link *all;
    int64_t start_capacity, capacity;
    Quad *values; /* at the local points, and then at the ghost points */
    int *sent;    /* the local points that other ranks need, rank by rank */
    int sent_count;
    Quad *packet;
    Message *sends, *receives;
} Links;

/* After links_new, add the local cells and then the wall, even if the wall has no points. */
Links links_new(const Domain *domain);
void links_add_cell(Links *links, SurfacePoints cell);

/* `owner` has the rank of each wall point. Numbers the wall's connected components, sets `piece` to
 * the component of each local wall point, and returns the number of components. */
int links_add_wall(Links *links, SurfacePoints wall, const int *owner, int *piece);

/* In place of links_add_wall: copies the wall's links from `other`, where its points start at
 * `first`. */
void links_copy_wall(Links *links, const Links *other, int first);

void links_free(Links *links);

static inline void links_put(const Links *links, int point, Vec value) {
    links->values[point] = (Quad){(real)value.x, (real)value.y, (real)value.z};
}

/* Exchanges the ghost values. Call after links_put. Collective over all ranks. */
void links_share(const Links *links);

/* The weighted mean of the values at a local point's links. */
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

/* D of the values, at a local point. Two sums run side by side, to hide their latency. */
static inline Vec links_laplacian(const Links *links, int point) {
    const Quad *values = links->values, centre = values[point];
    const Link *link = links->all + links->start[point],
               *end = links->all + links->start[point + 1];
    Quad sum = {0}, other = {0};
    for (; link + 1 < end; link += 2) {
        sum += link[0].weight * (centre - values[link[0].point]);
        other += link[1].weight * (centre - values[link[1].point]);
    }
    sum += link < end ? other + link->weight * (centre - values[link->point]) : other;
    return vec(sum[0], sum[1], sum[2]);
}
