#include "membrane/surface_point.h"

#include "base/nearest.h"
#include "rbf/sites.h"

/* The site to search around next: a neighbour if `point` is on the rim of the one-ring of `site`,
 * or else `site` itself. */
static int next_site(SurfacePoint point, int site) {
    for (int k = 0; k < 3; k++)
        if (point.corner[k] == site && point.weight.at[k] > 0)
            return site;
    return surface_point_site(point);
}

SurfacePoint surface_point_nearest(const Vec *points, int count, int site, Vec target) {
    const Triangle *triangles = sites_triangles(count);
    const Fans fans = sites_fans(count);
    SurfacePoint best = {triangles->corner, vec(1, 0, 0)};
    double least = INFINITY;
    for (int searched = -1; site != searched; site = next_site(best, site)) {
        searched = site;
        for (int f = fans.start[site]; f < fans.start[site + 1]; f++) {
            const int *corner = triangles[fans.triangle[f]].corner;
            const Vec corners[3] = {points[corner[0]], points[corner[1]], points[corner[2]]};
            const SurfacePoint candidate = {corner, nearest_in_triangle(corners, target)};
            const Vec apart = vec_sub(surface_point_value(points, candidate), target);
            if (vec_dot(apart, apart) < least) {
                least = vec_dot(apart, apart);
                best = candidate;
            }
        }
    }
    return best;
}
