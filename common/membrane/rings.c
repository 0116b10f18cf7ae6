#include "membrane/rings.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"

static int corner_of(const Triangle *triangle, int site) {
    return triangle->corner[0] == site ? 0 : triangle->corner[1] == site ? 1 : 2;
}

/* The triangle that has the directed edge between these sites. */
static int triangle_along(int count, int from, int to) {
    const Triangle *triangles = sites_triangles(count);
    const Fans fans = sites_fans(count);
    const int *t = fans.triangle + fans.start[from];
    while (triangles[*t].corner[(corner_of(&triangles[*t], from) + 1) % 3] != to)
        t++;
    return *t;
}

static void fill_lane(const Rings *self, int site) {
    const Triangle *triangles = sites_triangles(self->count);
    const Fans fans = sites_fans(self->count);
    const Edges edges = sites_edges(self->count);
    const int block = site / LANES, lane = site % LANES;
    const int valence = site < self->count ? fans.start[site + 1] - fans.start[site] : 0;
    RingSlot *slots = self->slots + self->start[block];
    slots->site[lane] = quad_offset(site);
    for (int j = 0, t = valence ? fans.triangle[fans.start[site]] : 0; j < valence; j++) {
        const int k = corner_of(&triangles[t], site);
        slots[j].site[lane] = quad_offset(triangles[t].corner[(k + 1) % 3]);
        slots[j].edge[lane] = edges.of_triangle[t][k];
        slots[j].used[lane] = 1;
        t = self->facets[t].across[(k + 1) % 3];
    }
    for (int j = valence; j < self->start[block + 1] - self->start[block]; j++) {
        slots[j].site[lane] = slots->site[lane];
        slots[j].edge[lane] = slots->edge[lane];
    }
}

static Rings build(int count) {
    const int blocks = rings_padded(count) / LANES;
    Rings self = {count, blocks, NEW(int, blocks + 1),
                  .facets = NEW(LinkedTriangle, sites_triangle_count(count))};
    const Triangle *triangles = sites_triangles(count);
    for (int t = 0; t < sites_triangle_count(count); t++)
        for (int k = 0; k < 3; k++) {
            const int *corner = triangles[t].corner;
            self.facets[t].corner[k] = quad_offset(corner[k]);
            self.facets[t].across[k] =
                triangle_along(count, corner[(k + 2) % 3], corner[(k + 1) % 3]);
        }
    const Fans fans = sites_fans(count);
    for (int b = 0; b < blocks; b++) {
        int width = 0;
        for (int i = b * LANES; i < min_int(count, (b + 1) * LANES); i++)
            width = max_int(width, fans.start[i + 1] - fans.start[i]);
        REQUIRE(width <= MOST_SLOTS, "a spiral of %d sites has one with %d neighbours", count,
                width);
        self.start[b + 1] = self.start[b] + width;
    }
    self.slots = NEW(RingSlot, self.start[blocks]);
    for (int i = 0; i < blocks * LANES; i++)
        fill_lane(&self, i);
    return self;
}

const Rings *rings_of(int count) {
    static struct Cached {
        Rings rings;
        struct Cached *next;
    } * all;
    for (const struct Cached *cached = all; cached; cached = cached->next)
        if (cached->rings.count == count)
            return &cached->rings;
    struct Cached *added = NEW(struct Cached, 1);
    *added = (struct Cached){build(count), all};
    all = added;
    return &added->rings;
}
