#include "membrane/surface.h"

#include "base/memory.h"
#include "membrane/surface_point.h"

void surface_normals(const Vec *points, int count, Vec *normals) {
    const Triangle *triangles = sites_triangles(count);
    const Vec *weights = sites_normal_weights(count);
    CLEAR(normals, count);
    for (int t = 0; t < sites_triangle_count(count); t++) {
        const Vec across = sites_triangle_normal(triangles[t], points);
        for (int k = 0; k < 3; k++) {
            Vec *normal = &normals[triangles[t].corner[k]];
            *normal = vec_step(*normal, weights[t].at[k], across);
        }
    }
    for (int i = 0; i < count; i++)
        normals[i] = vec_unit(normals[i]);
}

void surface_site_areas(const Vec *points, int count, Vec *normals, double *areas) {
    const Triangle *triangles = sites_triangles(count);
    CLEAR(normals, count);
    for (int t = 0; t < sites_triangle_count(count); t++) {
        const Vec across = sites_triangle_normal(triangles[t], points);
        for (const int *corner = triangles[t].corner; corner < triangles[t].corner + 3; corner++)
            normals[*corner] = vec_step(normals[*corner], 1.0 / 6, across);
    }
    for (int i = 0; i < count; i++) {
        areas[i] = vec_norm(normals[i]);
        normals[i] = vec_unit(normals[i]);
    }
}

void surface_curve_areas(int count, const Vec *normals, double *areas) {
    const Triangle *triangles = sites_triangles(count);
    const Fans fans = sites_fans(count);
    for (int i = 0; i < count; i++) {
        double turn = 0;
        for (int f = fans.start[i]; f < fans.start[i + 1]; f++)
            for (int k = 0; k < 3; k++)
                turn += 1 - vec_dot(normals[i], normals[triangles[fans.triangle[f]].corner[k]]);
        areas[i] *= 1 + 7 * turn / (24 * (fans.start[i + 1] - fans.start[i]));
    }
}

/* The mean velocity inside is the surface integral of x (u . n), divided by the volume. The sites'
 * mean velocity is subtracted first and added back, so a translation is exact. */
Vec surface_centre_velocity(const Vec *points, const Vec *velocities, int count) {
    Vec *normals = NEW(Vec, count), sum = vec(0, 0, 0);
    double *areas = NEW(double, count);
    surface_site_areas(points, count, normals, areas);
    const Vec middle = vec_mean(points, count), common = vec_mean(velocities, count);
    for (int i = 0; i < count; i++)
        sum = vec_step(sum, areas[i] * vec_dot(vec_sub(velocities[i], common), normals[i]),
                       vec_sub(points[i], middle));
    FREE_ALL(normals, areas);
    return vec_step(common, 1 / surface_flat_volume(points, count), sum);
}

double surface_flat_volume(const Vec *points, int count) {
    const Triangle *triangles = sites_triangles(count);
    double volume = 0;
    for (int t = 0; t < sites_triangle_count(count); t++) {
        const int *corner = triangles[t].corner;
        volume += vec_dot(vec_sub(points[corner[0]], points[0]),
                          vec_cross(vec_sub(points[corner[1]], points[0]),
                                    vec_sub(points[corner[2]], points[0])));
    }
    return volume / 6;
}

Surface surface_new(const Vec *points, int count) {
    const Surface surface = {count,
                             NEW(Vec, count),
                             NEW(Vec, count),
                             sites_triangles(count),
                             nearest_build(points, count),
                             bounds_of(points, count)};
    COPY(surface.points, points, count);
    surface_normals(points, count, surface.normals);
    return surface;
}

void surface_free(Surface *surface) {
    FREE_ALL(surface->points, surface->normals);
    nearest_free(&surface->tree);
}

/* The height of the surface above the flat triangle. Each edge curves to fit its ends' normals. */
static double bulge(const Surface *surface, SurfacePoint where) {
    double height = 0;
    for (int k = 0; k < 3; k++) {
        const int a = where.corner[k], b = where.corner[(k + 1) % 3];
        height += where.weight.at[k] * where.weight.at[(k + 1) % 3] / 2 *
                  vec_dot(vec_sub(surface->normals[a], surface->normals[b]),
                          vec_sub(surface->points[a], surface->points[b]));
    }
    return height;
}

/* The mean bulge over a triangle is 3/4 of that at its centre. */
double surface_volume(const Surface *surface, double *area) {
    double volume = surface_flat_volume(surface->points, surface->count);
    *area = 0;
    for (int t = 0; t < sites_triangle_count(surface->count); t++) {
        const int *corner = surface->triangles[t].corner;
        const Vec across = sites_triangle_normal(surface->triangles[t], surface->points);
        *area += vec_norm(across) / 2;
        volume += vec_norm(across) / 2 * 0.75 *
                  bulge(surface, (SurfacePoint){corner, vec(1.0 / 3, 1.0 / 3, 1.0 / 3)});
    }
    return volume;
}

static bool encloses(const Surface *surface, Vec point) {
    double angle = 0;
    for (int t = 0; t < sites_triangle_count(surface->count); t++) {
        const int *corner = surface->triangles[t].corner;
        angle += vec_solid_angle(vec_sub(surface->points[corner[0]], point),
                                 vec_sub(surface->points[corner[1]], point),
                                 vec_sub(surface->points[corner[2]], point));
    }
    return angle > 2 * M_PI;
}

double surface_distance(const Surface *surface, Vec point) {
    const int site = nearest_find(&surface->tree, point, &(double){INFINITY});
    if (site < 0)
        return INFINITY;
    const SurfacePoint best = surface_point_nearest(surface->points, surface->count, site, point);
    const double side = vec_dot(vec_sub(point, surface_point_value(surface->points, best)),
                                surface_point_value(surface->normals, best));
    return copysign(vec_distance(point, surface_point_value(surface->points, best)), side) -
           bulge(surface, best);
}

double surface_exact_distance(const Surface *surface, Vec point) {
    SurfacePoint best = {surface->triangles->corner, vec(1, 0, 0)};
    double least = INFINITY;
    for (int t = 0; t < sites_triangle_count(surface->count); t++) {
        const int *corner = surface->triangles[t].corner;
        const Vec corners[3] = {surface->points[corner[0]], surface->points[corner[1]],
                                surface->points[corner[2]]};
        const SurfacePoint candidate = {corner, nearest_in_triangle(corners, point)};
        const double distance =
            vec_distance(point, surface_point_value(surface->points, candidate));
        if (distance < least) {
            least = distance;
            best = candidate;
        }
    }
    return (encloses(surface, point) ? -least : least) - bulge(surface, best);
}

double surface_minimum(const Surface *surface, DistanceField *field, const void *context,
                       double bound) {
    enum { DIVISIONS = 6 }; /* of each edge, for sampling the triangles around the best site */
    /* Between the sites, the field may be a little less than at any of them. So the search's bound
     * is raised by MARGIN times the diagonal of the bounding box, over the count of sites. */
    static const double MARGIN = 20;
    double least =
        bound + vec_distance(surface->bounds.low, surface->bounds.high) / surface->count * MARGIN;
    const int site = nearest_minimise(&surface->tree, field, context, &least);
    if (site < 0)
        return bound;
    const Fans fans = sites_fans(surface->count);
    for (int f = fans.start[site]; f < fans.start[site + 1]; f++)
        for (int i = 0; i <= DIVISIONS; i++)
            for (int j = 0; i + j <= DIVISIONS; j++) {
                const SurfacePoint sample = {
                    surface->triangles[fans.triangle[f]].corner,
                    vec_scale(1.0 / DIVISIONS, vec(i, j, DIVISIONS - i - j))};
                const Vec point =
                    vec_step(surface_point_value(surface->points, sample), bulge(surface, sample),
                             vec_unit(surface_point_value(surface->normals, sample)));
                least = fmin(least, field(context, point));
            }
    return fmin(least, bound);
}
