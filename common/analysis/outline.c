/* The surface turns from the viewer along closed curves, on which the normal's y is zero. Their
 * shadows wind once round a point for each sheet of the surface above it that faces up. So the
 * outline is made of those pieces of them that have the winding number 0 on their outer side. */
#include "analysis/outline.h"

#include <stdlib.h>

#include "analysis/axes.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/surface.h"
#include "rbf/sites.h"

/* In um: how far outside a piece its winding number is taken. */
static const double OUTSIDE = 1e-9;

/* The shadow of such a curve across one triangle. The cell is on its left, seen with x to the right
 * and z up. The vectors have no y. */
typedef struct {
    Vec from, to;
    double turn; /* of the outward normal along it, in radians */
} Segment;

typedef struct {
    Segment *all;
    int64_t count, capacity;
} Segments;

static double cross(Vec a, Vec b) {
    return a.x * b.z - a.z * b.x;
}

/* Finds where the normal's y is zero on the curved edge from site a, which faces up, to b. */
static void find_turning_point(const Surface *surface, Vec origin, int a, int b, Vec *point,
                               Vec *normal) {
    const Vec *n = surface->normals, edge = vec_sub(surface->points[b], surface->points[a]);
    const double t = n[a].y / (n[a].y - n[b].y);
    *normal = vec_unit(vec_step(vec_scale(1 - t, n[a]), t, n[b]));
    *point = vec_step(vec_step(vec_sub(surface->points[a], origin), t, edge),
                      t * (1 - t) / 2 * vec_dot(vec_sub(n[b], n[a]), edge), *normal);
    point->y = 0;
}

static Segments find_segments(const Surface *surface) {
    const Vec origin = vec_mean(surface->points, surface->count);
    Segments found = {NEW(Segment, 1)};
    for (const Triangle *t = surface->triangles;
         t < surface->triangles + sites_triangle_count(surface->count); t++) {
        Vec point[2], normal[2];
        int crossings = 0;
        for (int k = 0; k < 3; k++) {
            const int a = t->corner[k], b = t->corner[(k + 1) % 3];
            const bool rises = surface->normals[b].y > 0;
            if ((surface->normals[a].y > 0) == rises)
                continue;
            find_turning_point(surface, origin, rises ? b : a, rises ? a : b, &point[!rises],
                               &normal[!rises]);
            crossings++;
        }
        if (crossings == 0)
            continue;
        RESERVE(found.all, found.capacity, found.count + 1);
        found.all[found.count++] = (Segment){
            point[0], point[1], atan2(cross(normal[0], normal[1]), vec_dot(normal[0], normal[1]))};
    }
    return found;
}

static int winding_number(const Segments *segments, Vec point) {
    int sum = 0;
    for (const Segment *s = segments->all; s < segments->all + segments->count; s++) {
        const int rise = (s->to.z > point.z) - (s->from.z > point.z);
        sum += rise != 0 && rise * cross(vec_sub(s->to, s->from), vec_sub(point, s->from)) > 0
                   ? rise
                   : 0;
    }
    return sum;
}

/* Returns the next fraction of `segment` after `done` at which another crosses it, or 1. */
static double next_crossing(const Segments *segments, const Segment *segment, double done) {
    const Vec along = vec_sub(segment->to, segment->from);
    double next = 1;
    for (const Segment *s = segments->all; s < segments->all + segments->count; s++) {
        const double before = cross(along, vec_sub(s->from, segment->from)),
                     after = cross(along, vec_sub(s->to, segment->from));
        if (s == segment || !(before * after < 0))
            continue;
        const Vec at = vec_step(s->from, before / (before - after), vec_sub(s->to, s->from));
        const double fraction = vec_dot(vec_sub(at, segment->from), along) / vec_dot(along, along);
        next = fraction > done ? fmin(next, fraction) : next;
    }
    return next;
}

/* Integrals over the shadow: of 1, of the position, and of its outer product. */
typedef struct {
    double perimeter, area;
    Vec first;
    Matrix second;
} Integrals;

/* Adds the triangle from the origin to a piece, and the sliver between the piece and its arc. */
static void add_piece(Integrals *sums, Vec a, Vec b, double turn) {
    const double length = vec_distance(a, b), triangle = cross(a, b) / 2,
                 sliver = length * length * turn / 12;
    const Vec sum = vec_add(a, b);
    sums->perimeter += length * (1 + turn * turn / 24);
    sums->area += triangle + sliver;
    sums->first = vec_step(sums->first, triangle / 3 + sliver / 2, sum);
    matrix_add_outer(&sums->second, triangle / 12 + sliver / 4, sum);
    matrix_add_outer(&sums->second, triangle / 12, a);
    matrix_add_outer(&sums->second, triangle / 12, b);
}

static Integrals integrate(const Segments *segments) {
    Integrals sums = {0};
    for (const Segment *s = segments->all; s < segments->all + segments->count; s++) {
        const Vec along = vec_sub(s->to, s->from), outward = vec_unit(vec(along.z, 0, -along.x));
        double done = 0;
        while (done < 1) {
            const double next = next_crossing(segments, s, done);
            const Vec middle = vec_step(s->from, (done + next) / 2, along);
            if (winding_number(segments, vec_step(middle, OUTSIDE, outward)) == 0 &&
                winding_number(segments, vec_step(middle, -OUTSIDE, outward)) > 0)
                add_piece(&sums, vec_step(s->from, done, along), vec_step(s->from, next, along),
                          (next - done) * s->turn);
            done = next;
        }
    }
    return sums;
}

Outline outline_of(const Vec *points, int count) {
    Surface surface = surface_new(points, count);
    const Segments segments = find_segments(&surface);
    Integrals sums = integrate(&segments);
    free(segments.all);
    surface_free(&surface);
    matrix_add_outer(&sums.second, -1 / sums.area, sums.first);
    return (Outline){sums.area, 1 - 2 * sqrt(M_PI * sums.area) / sums.perimeter,
                     axes_ellipse(sums.second, (PlaneAxes){vec(1, 0, 0), vec(0, 0, 1)}).taylor};
}
