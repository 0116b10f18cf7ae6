#include "gaps/wall_map.h"

#include "base/memory.h"
#include "base/numbers.h"

/* A tile has SIDE grid cells along each side, and stores the nodes at all of their corners. */
enum { SIDE = 8, NODES = SIDE + 1, UNKNOWN = -2 };

/* A sentinel: its address stands for every tile that is far from the wall. */
static int far_tile;

WallMap wall_map_new(const Problem *problem, double reach) {
    WallMap self = {boundaries_new(problem), reach};
    self.top = problem->wall.count > 0 ? boundaries_top(&self.boundaries) + reach : 0;
    for (int a = 0; a < 3; a++)
        self.n[a] = problem->wall.count > 0 ? problem->domain.n[a] / SIDE + 1 : 0;
    self.tiles = NEW(int *, (int64_t)self.n[0] * self.n[1] * self.n[2]);
    return self;
}

void wall_map_free(WallMap *map) {
    for (int64_t t = 0; t < (int64_t)map->n[0] * map->n[1] * map->n[2]; t++)
        if (map->tiles[t] != &far_tile)
            free(map->tiles[t]);
    free(map->tiles);
    boundaries_free(&map->boundaries);
}

/* The nearest wall point to `place`, or -1 if none can be within reach of a cube of the given side
 * that is centred there. `place` and `side` are in grid spacings. */
static int nearest_to(const WallMap *self, Vec place, double side) {
    const double h = self->boundaries.domain->spacing;
    return boundaries_nearest(&self->boundaries, vec_scale(h, place),
                              self->reach + sqrt(3) / 2 * side * h);
}

static int *new_tile(const WallMap *self, const int cell[3]) {
    Vec middle;
    for (int a = 0; a < 3; a++)
        middle.at[a] = cell[a] - cell[a] % SIDE + SIDE / 2.0;
    if (nearest_to(self, middle, SIDE + 1) < 0)
        return &far_tile;
    int *nodes = NEW(int, (int64_t)NODES *NODES *NODES);
    for (int k = 0; k < NODES * NODES * NODES; k++)
        nodes[k] = UNKNOWN;
    return nodes;
}

/* The wall points that are nearest to the eight nodes around a position. */
typedef struct {
    int count, point[8];
    Vec apart[8];
} Candidates;

static void find_candidates(const WallMap *map, Vec place, Candidates *found) {
    const Domain *domain = map->boundaries.domain;
    const Vec period = domain_period(domain);
    int cell[3];
    for (int a = 0; a < 3; a++) {
        place.at[a] = period.at[a] > 0 ? wrap(place.at[a], period.at[a]) : place.at[a];
        const double at = place.at[a] / domain->spacing;
        if (!(at > -1 && at < domain->n[a] + 1))
            return;
        cell[a] = (int)at;
    }
    int **tile = &map->tiles[((ptrdiff_t)cell[1] / SIDE * map->n[2] + cell[2] / SIDE) * map->n[0] +
                             cell[0] / SIDE];
    if (!*tile)
        *tile = new_tile(map, cell);
    if (*tile == &far_tile)
        return;

    int *first = &(*tile)[(cell[1] % SIDE * NODES + cell[2] % SIDE) * NODES + cell[0] % SIDE];
    for (int k = 0; k < 8; k++) {
        const int x = k & 1, y = k >> 1 & 1, z = k >> 2;
        int *node = &first[(y * NODES + z) * NODES + x];
        if (*node == UNKNOWN)
            *node = nearest_to(map, vec(cell[0] + x, cell[1] + y, cell[2] + z), 1);
        if (*node < 0)
            continue;
        Vec apart = vec_sub(place, map->boundaries.wall->anchor[*node]);
        for (int a = 0; a < 3; a++)
            if (fabs(apart.at[a]) > period.at[a] / 2)
                apart.at[a] -= copysign(period.at[a], apart.at[a]);
        found->point[found->count] = *node;
        found->apart[found->count++] = apart;
    }
}

/* Returns the index of the nearest candidate, or -1. If `beside` is not negative, only those that
 * form a concave corner with that candidate count. */
static int nearest_candidate(const Wall *wall, const Candidates *found, int beside) {
    double least = INFINITY;
    int best = -1;
    for (int k = 0; k < found->count; k++) {
        const double squared = vec_dot(found->apart[k], found->apart[k]);
        if (beside >= 0 && !wall_is_concave_between(wall, found->point[beside], found->point[k],
                                                    vec_sub(found->apart[beside], found->apart[k])))
            continue;
        best = squared < least ? k : best;
        least = squared < least ? squared : least;
    }
    return best;
}

static ClosestWallPoint closest_at(const WallMap *map, const Candidates *found, int k) {
    ClosestWallPoint closest = {k < 0 ? -1 : found->point[k], INFINITY};
    if (k >= 0)
        closest.gap = boundaries_from_point(&map->boundaries, closest.point, found->apart[k],
                                            &closest.normal);
    return closest;
}

ClosestWallPoint wall_map_find(const WallMap *map, Vec place, ClosestWallPoint *second) {
    const Wall *wall = map->boundaries.wall;
    Candidates found;
    found.count = 0;
    if (wall->count > 0 && place.y <= map->top) {
        place = boundaries_within_openings(&map->boundaries, place);
        find_candidates(map, place, &found);
    }
    const int nearest = nearest_candidate(wall, &found, -1);
    const bool is_at_edge =
        nearest >= 0 && boundaries_is_at_edge(&map->boundaries, found.point[nearest]);
    if (second)
        *second =
            closest_at(map, &found, is_at_edge ? nearest_candidate(wall, &found, nearest) : -1);
    return closest_at(map, &found, nearest);
}
