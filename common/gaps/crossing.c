#include "gaps/crossing.h"

#include "base/memory.h"
#include "base/text.h"
#include "gaps/gap.h"
#include "gaps/neighbours.h"

typedef struct {
    const Problem *problem;
    int count;
    CellBox *boxes;     /* of the local cells */
    const Vec **points; /* the sites of each local cell */
    Surface *surfaces;  /* of each local cell, built on first use */
    char *message;
    int64_t order; /* of the crossing in `message`; the lowest is reported */
} Search;

static Search search_new(const Problem *problem, const Partition *partition, const Vec *positions) {
    const int64_t count = partition ? partition->own.of[PLACE_CELL] : problem->cell_count;
    Search self = {
        problem,           0, NEW(CellBox, count), NEW(const Vec *, count), NEW(Surface, count),
        .order = INT64_MAX};
    for (int c = 0; c < problem->cell_count; c++) {
        if (!partition_owns(partition, c))
            continue;
        const Bounds bounds = bounds_of(positions, problem->cells[c].sites.data);
        self.boxes[self.count] =
            (CellBox){bounds_grown(bounds, GAP_BULGE), c, ranks_this(), self.count};
        self.points[self.count++] = positions;
        positions += problem->cells[c].sites.data;
    }
    return self;
}

static int sites_of(const Search *self, int number) {
    return self->problem->cells[number].sites.data;
}

static int identity_of(const Search *self, int number) {
    return self->problem->cells[number].identity;
}

static const char *kind_name(const Search *self, int number) {
    return KIND_NAMES[self->problem->cells[number].kind];
}

/* Keeps `message` if its crossing is the first so far, and else frees it. `order_in_cell` puts a
 * cell's crossing of a wall first, then of its periodic image or itself, then of other cells. */
static void record_crossing(Search *self, int number, int order_in_cell, char *message) {
    const int64_t order = (int64_t)number * (self->problem->cell_count + 2) + order_in_cell;
    free(order < self->order ? self->message : message);
    if (order < self->order) {
        self->message = message;
        self->order = order;
    }
}

static void check_alone(Search *self, const Boundaries *boundaries, const Surface *surface, int c) {
    const double to_wall = gap_to_boundaries(boundaries, surface, 0);
    if (to_wall < 0)
        record_crossing(self, c, 0,
                        text_format("cell %d (%s) goes %.3g um through a wall",
                                    identity_of(self, c), kind_name(self, c), -to_wall));
    if (gap_between(&self->problem->domain, surface, surface, 0) < 0)
        record_crossing(
            self, c, 1,
            text_format("cell %d (%s) overlaps its own periodic image; the box is too small",
                        identity_of(self, c), kind_name(self, c)));
    Vec place;
    if (gap_crosses_itself(surface, &place))
        record_crossing(self, c, 1,
                        text_format("cell %d (%s) passes through itself near (%.3g, %.3g, %.3g) um",
                                    identity_of(self, c), kind_name(self, c), place.x, place.y,
                                    place.z));
}

static void check_pair(Search *self, const Surface *surface, int c, const Surface *earlier,
                       int other) {
    const double gap = gap_between(&self->problem->domain, surface, earlier, 0);
    if (gap < 0)
        record_crossing(self, c, 2 + other,
                        text_format("cell %d (%s) overlaps cell %d (%s) by %.3g um",
                                    identity_of(self, c), kind_name(self, c),
                                    identity_of(self, other), kind_name(self, other), -gap));
}

/* The owner of the higher-numbered cell checks a pair. So a cell's sites are sent once to each
 * other rank that has such a cell near it, and arrive in the order of that rank's pairs. The caller
 * frees the result. */
static Vec *exchange_sites(const Search *self, const Neighbours *pairs) {
    int *outgoing = NEW(int, ranks_count()), *incoming = NEW(int, ranks_count());
    bool *wanted = NEW(bool, self->count);
    int64_t count = 0, capacity = 1;
    Vec *leaving = NEW(Vec, capacity);
    for (const Neighbour *pair = pairs->all, *end = pair + pairs->count; pair < end;) {
        const int rank = pair->other.rank;
        CLEAR(wanted, self->count);
        for (; pair < end && pair->other.rank == rank; pair++)
            wanted[pair->index] |=
                rank != ranks_this() && pair->other.number > self->boxes[pair->index].number;
        for (int m = 0; m < self->count; m++) {
            const int sites = wanted[m] ? sites_of(self, self->boxes[m].number) : 0;
            RESERVE(leaving, capacity, count + sites);
            COPY(leaving + count, self->points[m], sites);
            count += sites;
            outgoing[rank] += sites;
        }
    }
    Vec *arrived = ranks_all_to_all(leaving, outgoing, sizeof(Vec), incoming, &count);
    FREE_ALL(outgoing, incoming, wanted, leaving);
    return arrived;
}

static const Surface *local_surface(Search *self, int m) {
    if (!self->surfaces[m].points)
        self->surfaces[m] = surface_new(self->points[m], sites_of(self, self->boxes[m].number));
    return &self->surfaces[m];
}

/* Checks a run of pairs with the same other cell. Returns how many sites of `arrived` it used. */
static int check_pairs(Search *self, const Neighbour *from, const Neighbour *to, const Vec *arrived,
                       int first) {
    const CellBox *other = &from->other;
    const bool is_local = other->rank == ranks_this();
    Surface ghost = {0};
    for (const Neighbour *pair = from; pair < to; pair++) {
        const int c = self->boxes[pair->index].number;
        if (c > other->number && !is_local && !ghost.points)
            ghost = surface_new(arrived, sites_of(self, other->number));
        if (c > other->number && c >= first)
            check_pair(self, local_surface(self, pair->index), c,
                       is_local ? local_surface(self, other->index) : &ghost, other->number);
    }
    surface_free(&ghost);
    return ghost.count;
}

char *crossing_find(const Problem *problem, const Partition *partition, const Vec *positions,
                    int first) {
    Search self = search_new(problem, partition, positions);
    Boundaries boundaries = boundaries_new(problem);
    for (int m = 0; m < self.count; m++)
        if (self.boxes[m].number >= first)
            check_alone(&self, &boundaries, local_surface(&self, m), self.boxes[m].number);
    boundaries_free(&boundaries);
    const Neighbours pairs = neighbours_find(&problem->domain, self.boxes, self.count);
    Vec *arrived = exchange_sites(&self, &pairs);
    const Vec *next = arrived;
    for (const Neighbour *from = pairs.all, *to = from; from < pairs.all + pairs.count; from = to) {
        while (to < pairs.all + pairs.count && to->other.number == from->other.number)
            to++;
        next += check_pairs(&self, from, to, next, first);
    }
    char *message = ranks_first_text(self.message, self.order);
    gap_free_surfaces(self.surfaces, self.count);
    FREE_ALL(arrived, pairs.all, self.boxes, self.points, self.message);
    return message;
}

void crossing_check(const Scene *scene, int first) {
    const char *message =
        crossing_find(&scene->problem, scene->partition, scene->frame.position, first);
    REQUIRE(!message, "%s", message);
}

void crossing_check_new(const Scene *scene, int first) {
    const Problem *problem = &scene->problem;
    crossing_check(scene, first);
    if (!problem->domain.is_open)
        return;
    Boundaries boundaries = boundaries_closed(problem);
    for (int c = first; c < problem->cell_count; c++) {
        Surface surface = surface_new(scene_positions(scene, c), problem->cells[c].sites.data);
        const double gap = gap_to_boundaries(&boundaries, &surface, 0);
        REQUIRE(gap >= 0, "cell %d (%s) lies %.3g um out of an opening", problem->cells[c].identity,
                KIND_NAMES[problem->cells[c].kind], -gap);
        surface_free(&surface);
    }
    boundaries_free(&boundaries);
}
