#include "meshes/intersection.h"

#include "base/memory.h"
#include "base/nearest.h"

/* A fraction of an edge's length. An end that is nearer than this to a triangle's plane counts as
 * in the plane, which allows for a flat face whose points were rounded in a file. */
static const double IN_PLANE = 1e-4;

static bool has_corner(const Triangle *triangle, int point) {
    return triangle->corner[0] == point || triangle->corner[1] == point ||
           triangle->corner[2] == point;
}

/* Whether a side of `first` passes through `second`. */
static bool pierces(const Vec *points, const Triangle *first, const Triangle *second, Vec *where) {
    const Vec normal = vec_unit(sites_triangle_normal(*second, points)),
              origin = points[second->corner[0]];
    for (int k = 0; k < 3; k++) {
        const int from = first->corner[k], to = first->corner[(k + 1) % 3];
        const Vec edge = vec_sub(points[to], points[from]);
        const double start = vec_dot(vec_sub(points[from], origin), normal),
                     end = start + vec_dot(edge, normal);
        if (start * end >= 0 || has_corner(second, from) || has_corner(second, to) ||
            fmin(fabs(start), fabs(end)) <= IN_PLANE * vec_norm(edge))
            continue;
        *where = vec_step(points[from], start / (start - end), edge);
        bool inside = true;
        for (int side = 0; side < 3; side++)
            inside &= vec_dot(vec_triangle_normal(points[second->corner[side]],
                                                  points[second->corner[(side + 1) % 3]], *where),
                              normal) >= 0;
        if (inside)
            return true;
    }
    return false;
}

/* Each pair is found from its larger triangle. */
bool intersection_find(const Vec *points, const Triangle *triangles, int count, Vec *where) {
    Vec *middles = NEW(Vec, count);
    double *radii = NEW(double, count);
    int *near = NEW(int, count);
    for (int t = 0; t < count; t++) {
        const int *corner = triangles[t].corner;
        const Bounds box =
            bounds_of((Vec[]){points[corner[0]], points[corner[1]], points[corner[2]]}, 3);
        middles[t] = bounds_middle(&box);
        radii[t] = vec_distance(box.low, box.high) / 2;
    }
    Nearest tree = nearest_build(middles, count);
    bool found = false;
    for (int t = 0; t < count && !found; t++)
        for (int n = nearest_within(&tree, middles[t], 2 * radii[t], near, count) - 1;
             n >= 0 && !found; n--)
            found = near[n] != t && radii[near[n]] <= radii[t] &&
                    (pierces(points, &triangles[t], &triangles[near[n]], where) ||
                     pierces(points, &triangles[near[n]], &triangles[t], where));
    nearest_free(&tree);
    FREE_ALL(middles, radii, near);
    return found;
}
