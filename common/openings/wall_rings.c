#include "openings/wall_rings.h"

#include <stdlib.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/nearest.h"

/* In grid spacings: the longest step between two points of the wall. */
static const double REACH = 2;

/* Points whose normals are more opposed than this lie on two faces of a thin wall. */
static const double LEAST_FACING = -0.5;

typedef struct {
    double distance;
    int point;
} Lead;

/* A binary heap, with the nearest first. */
typedef struct {
    Lead *all;
    int64_t count, capacity;
} Front;

static void front_add(Front *front, Lead lead) {
    RESERVE(front->all, front->capacity, front->count + 1);
    int64_t at = front->count++;
    for (; at > 0 && front->all[(at - 1) / 2].distance > lead.distance; at = (at - 1) / 2)
        front->all[at] = front->all[(at - 1) / 2];
    front->all[at] = lead;
}

static Lead front_take(Front *front) {
    const Lead first = front->all[0], last = front->all[--front->count];
    int64_t at = 0;
    for (int64_t child = 1; child < front->count; at = child, child = 2 * at + 1) {
        child +=
            child + 1 < front->count && front->all[child + 1].distance < front->all[child].distance;
        if (front->all[child].distance >= last.distance)
            break;
        front->all[at] = front->all[child];
    }
    front->all[at] = last;
    return first;
}

/* The points are numbered as they are reached. Point n lies between the nodes 2n and 2n + 1, and
 * neighbours' nodes at the same distance are one: each names an earlier one, or itself. */
typedef struct {
    const PipeNetwork *network;
    double *distance;
    int *turn, *same; /* the first is counted from 1 */
    int reached;
} Walk;

static int first_of(int *same, int node) {
    while (same[node] != node)
        node = same[node] = same[same[node]];
    return node;
}

static void join(int *same, int a, int b) {
    a = first_of(same, a);
    b = first_of(same, b);
    same[a > b ? a : b] = a > b ? b : a;
}

static int node_of(const Walk *walk, int point, int side) {
    return 2 * (walk->turn[point] - 1) + side;
}

static void join_neighbours(const Walk *walk, int point, int earlier) {
    const double length = walk->network->length;
    const int ahead =
        (int)(walk->distance[point] / length) - (int)(walk->distance[earlier] / length);
    for (int side = 0; side + ahead < 2; side++)
        join(walk->same, node_of(walk, point, side), node_of(walk, earlier, side + ahead));
}

/* Dijkstra's search. */
static void take_walk(Walk *walk) {
    const Wall *wall = &walk->network->problem->wall;
    const double reach = REACH * walk->network->problem->domain.spacing;
    Nearest tree = nearest_build(wall->anchor, wall->count);
    int *near = NEW(int, wall->count);
    Front front = {0};
    for (int i = 0; i < wall->count; i++) {
        walk->distance[i] = wall->role[i] == ROLE_END_WALL && wall->opening[i] == 0 ? 0 : INFINITY;
        if (walk->distance[i] == 0)
            front_add(&front, (Lead){0, i});
    }
    while (front.count > 0) {
        const int i = front_take(&front).point;
        if (walk->turn[i] > 0)
            continue;
        walk->turn[i] = ++walk->reached;
        for (int k = nearest_within(&tree, wall->anchor[i], reach, near, wall->count) - 1; k >= 0;
             k--) {
            const int j = near[k];
            if (wall->role[j] == ROLE_OBSTACLE ||
                vec_dot(wall->normal[i], wall->normal[j]) < LEAST_FACING)
                continue;
            const double distance =
                walk->distance[i] + vec_distance(wall->anchor[i], wall->anchor[j]);
            if (walk->turn[j] > 0)
                join_neighbours(walk, i, j);
            else if (distance < walk->distance[j])
                front_add(&front, (Lead){walk->distance[j] = distance, j});
        }
    }
    nearest_free(&tree);
    FREE_ALL(near, front.all);
}

/* Each cap is one node. */
static void join_caps(const Walk *walk, int *ends) {
    const Problem *problem = walk->network->problem;
    for (int k = 0; k < problem->opening_count; k++)
        ends[k] = -1;
    for (int i = 0; i < problem->wall.count; i++) {
        if (problem->wall.role[i] != ROLE_END_WALL || walk->turn[i] == 0)
            continue;
        int *end = &ends[problem->wall.opening[i]];
        *end = *end < 0 ? node_of(walk, i, 0) : *end;
        join(walk->same, *end, node_of(walk, i, 0));
    }
    for (int k = 0; k < problem->opening_count; k++)
        REQUIRE(ends[k] >= 0, "no vessel joins opening %d to opening 0", k);
}

typedef struct {
    int node[2], point;
} Span;

static int compare_spans(const void *first, const void *second) {
    const Span *a = first, *b = second;
    return a->node[0] != b->node[0]   ? a->node[0] - b->node[0]
           : a->node[1] != b->node[1] ? a->node[1] - b->node[1]
                                      : a->point - b->point;
}

static void list_pipes(PipeNetwork *self, const Walk *walk) {
    Span *spans = NEW(Span, walk->reached);
    for (int i = 0; i < self->problem->wall.count; i++) {
        self->stations[i].pipe = NO_PIPE;
        if (walk->turn[i] > 0)
            spans[walk->turn[i] - 1] =
                (Span){{walk->same[node_of(walk, i, 0)], walk->same[node_of(walk, i, 1)]}, i};
    }
    qsort(spans, (size_t)walk->reached, sizeof *spans, compare_spans);
    int64_t capacity = 0;
    for (const Span *span = spans; span < spans + walk->reached; span++) {
        if (span == spans || span->node[0] != span[-1].node[0] ||
            span->node[1] != span[-1].node[1]) {
            RESERVE(self->pipes, capacity, self->pipe_count + 1);
            self->pipes[self->pipe_count++] = (Pipe){{span->node[0], span->node[1]}};
        }
        const double place = walk->distance[span->point] / self->length;
        self->stations[span->point] = (Station){self->pipe_count - 1, place - floor(place)};
    }
    free(spans);
}

void rings_find(PipeNetwork *network) {
    const int count = network->problem->wall.count;
    Walk walk = {network, NEW(double, count), NEW(int, count), NEW(int, (int64_t)2 * count)};
    for (int node = 0; node < 2 * count; node++)
        walk.same[node] = node;
    take_walk(&walk);
    join_caps(&walk, network->ends);
    for (int node = 0; node < 2 * walk.reached; node++)
        walk.same[node] =
            walk.same[node] == node ? network->node_count++ : walk.same[walk.same[node]];
    for (int k = 0; k < network->problem->opening_count; k++)
        network->ends[k] = walk.same[network->ends[k]];
    list_pipes(network, &walk);
    FREE_ALL(walk.distance, walk.turn, walk.same);
}
