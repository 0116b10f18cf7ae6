#include "forces/wall_links.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "search/nearest.h"

/* Links reach this many spacings of the points: past the eight neighbours of a square lattice. */
static const double REACH = 1.7;

enum { MOST_LINKS = 64 };

typedef struct {
    const Wall *wall;
    Domain domain;
    Nearest tree;
    double reach;
} Neighbourhood;

/* A meshless Laplacian: the bump 1 - r^2 / R^2 has the second moment pi R^4 / 6 on a plane, and
 * the Laplacian needs 4. The same pair gives the same bits either way round, so that both of its
 * ranks agree on whether it is linked. */
static double link_weight(const Neighbourhood *near, int a, int b) {
    const Wall *wall = near->wall;
    const int low = min_int(a, b), high = max_int(a, b);
    const Vec apart =
        domain_shortest(&near->domain, vec_sub(wall->anchor[low], wall->anchor[high]));
    const double bump = fmax(0, 1 - vec_dot(apart, apart) / square(near->reach));
    /* Points far apart no longer act as a sheet, and each is as mobile as a lone one. */
    const double sparse = fmin(1, square(2 * near->domain.spacing / near->reach));
    return a == b ? 0
                  : wall->area[low] * wall->area[high] * bump * sparse * 24 /
                        (M_PI * pow(near->reach, 4));
}

static int find_links(const Neighbourhood *near, int point, Link *links) {
    const Vec period = domain_period(&near->domain), anchor = near->wall->anchor[point];
    int count = 0;
    for (int image = 0; image < 8; image++) {
        if (image & 2 && period.y == 0)
            continue;
        int found[MOST_LINKS];
        const int total = nearest_within(&near->tree, domain_image(&near->domain, anchor, image),
                                         1.01 * near->reach, found, MOST_LINKS);
        for (int f = 0; f < total && count < MOST_LINKS; f++) {
            const Link link = {found[f], (float)link_weight(near, point, found[f])};
            bool known = false;
            for (int l = 0; l < count; l++)
                known |= links[l].point == link.point;
            if (link.weight > 0 && !known)
                links[count++] = link;
        }
    }
    return count;
}

static void link_points(WallLinks *self, const Wall *wall, const Grid *grid, const int *index) {
    double area = 0;
    for (int i = 0; i < wall->count; i++)
        area += wall->area[i] / wall->count;
    Neighbourhood near = {wall,
                          {{grid->n[0], grid->n[1], grid->n[2]}, grid->h, grid->periodic},
                          nearest_build(wall->anchor, wall->count),
                          REACH * sqrt(area)};
    int64_t capacity = 0;
    for (int i = 0; i < self->count; i++) {
        const int start = self->start[i];
        RESERVE(self->all, capacity, start + MOST_LINKS);
        self->start[i + 1] = start + find_links(&near, index[i], self->all + start);
    }
    nearest_free(&near.tree);
}

static bool links_to(const WallLinks *self, const int *owner, int point, int rank) {
    for (int l = self->start[point]; l < self->start[point + 1]; l++)
        if (owner[self->all[l].point] == rank)
            return true;
    return false;
}

/* Links go both ways, so each rank knows without asking what to lend. Both sides list the points
 * in the wall's order. Returns how many are borrowed. */
static int plan_exchange(WallLinks *self, int total, const int *owner, const int *index) {
    const int links = self->all ? self->start[self->count] : 0;
    int *local = NEW(int, total), borrowed = 0;
    bool *needed = NEW(bool, total), *partner = NEW(bool, ranks_count());
    for (int l = 0; l < links; l++)
        needed[self->all[l].point] = partner[owner[self->all[l].point]] = true;
    for (int i = 0; i < self->count; i++)
        local[index[i]] = i;
    self->lent = NEW(int, links);
    for (int r = 0; r < ranks_count(); r++) {
        self->sends[r].rank = self->receives[r].rank = r;
        if (!partner[r] || r == ranks_own())
            continue;
        for (int p = 0; p < total; p++)
            if (needed[p] && owner[p] == r) {
                local[p] = self->count + borrowed++;
                self->receives[r].bytes += sizeof(Vec);
            }
        for (int i = 0; i < self->count; i++)
            if (links_to(self, owner, i, r)) {
                self->lent[self->lent_count++] = i;
                self->sends[r].bytes += sizeof(Vec);
            }
    }
    for (int l = 0; l < links; l++)
        self->all[l].point = local[self->all[l].point];
    free(local);
    free(needed);
    free(partner);
    return borrowed;
}

static void lay_out(Message *messages, Vec *buffer) {
    for (int r = 0; r < ranks_count(); r++) {
        messages[r].data = buffer;
        buffer += messages[r].bytes / sizeof(Vec);
    }
}

WallLinks wall_links_new(const Wall *wall, const Grid *grid, const int *owner, const int *index,
                         int count) {
    WallLinks self = {count, NEW(int, count + 1), .sends = NEW(Message, ranks_count()),
                      .receives = NEW(Message, ranks_count())};
    link_points(&self, wall, grid, index);
    self.values = NEW(Vec, count + plan_exchange(&self, wall->count, owner, index));
    self.parcel = NEW(Vec, self.lent_count);
    lay_out(self.sends, self.parcel);
    lay_out(self.receives, self.values + count);
    return self;
}

void wall_links_free(WallLinks *links) {
    FREE_ALL(links->start, links->all, links->values, links->lent, links->parcel, links->sends,
             links->receives);
}

void wall_links_share(const WallLinks *links) {
    for (int i = 0; i < links->lent_count; i++)
        links->parcel[i] = links->values[links->lent[i]];
    ranks_exchange(links->sends, ranks_count(), links->receives, ranks_count());
}
