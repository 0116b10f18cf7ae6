#include "membrane/volume.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/surface.h"
#include "models/shape.h"

static double curved_volume(const Vec *points, int count) {
    Surface surface = {count, (Vec *)points, NEW(Vec, count), sites_triangles(count)};
    surface_normals(points, count, surface.normals);
    const double volume = surface_volume(&surface, &(double){0});
    free(surface.normals);
    return volume;
}

/* Scales the curved triangles' volume by the factor that is exact for the stress-free shape. */
double volume_of_cell(const Cell *cell, const Vec *points) {
    static struct {
        int sites;
        const CustomShape *shape;
        double factor;
    } cached[KINDS];
    const int count = cell->sites.data;
    if (cached[cell->kind].sites != count || cached[cell->kind].shape != cell->stress_free) {
        const Cell unit = {cell->kind, .sites = cell->sites, .radius = 1,
                           .stress_free = cell->stress_free};
        Vec *rest = shape_points(&unit);
        cached[cell->kind].factor = shape_volume(&unit) / curved_volume(rest, count);
        cached[cell->kind].sites = count;
        cached[cell->kind].shape = cell->stress_free;
        free(rest);
    }
    return cached[cell->kind].factor * curved_volume(points, count);
}

/* By the divergence theorem, from the field min(d - depth, 0) n, where d is a point's depth. */
double volume_fraction_beyond(const Cell *cell, const Vec *points, const Opening *opening,
                              double depth) {
    const Triangle *triangles = sites_triangles(cell->sites.data);
    double beyond = 0, all = 0;
    for (const Triangle *t = triangles; t < triangles + sites_triangle_count(cell->sites.data);
         t++) {
        const double across = vec_dot(sites_triangle_normal(*t, points), opening->normal);
        for (int k = 0; k < 3; k++) {
            const double height = opening_depth(opening, points[t->corner[k]]) - depth;
            beyond += across * fmin(height, 0);
            all += across * height;
        }
    }
    return clamp(beyond / all, 0, 1);
}

double volume_fraction_within(const Problem *problem, const Cell *cell, const Vec *points) {
    for (const Opening *o = problem->openings; o < problem->openings + problem->opening_count; o++)
        for (int i = 0; i < cell->sites.data; i++) {
            const double depth = opening_depth(o, points[i]);
            if (depth < 0 && depth > -PASSING_BEYOND * problem->domain.spacing &&
                opening_faces(o, points[i], problem->domain.spacing))
                return 1 - volume_fraction_beyond(cell, points, o, 0);
        }
    return 1;
}

double volume_hematocrit(const Problem *problem, const Vec *positions) {
    double volume = 0;
    for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++)
        if (cell->kind == KIND_RBC)
            volume += volume_of_cell(cell, positions + cell->first_site) *
                      volume_fraction_within(problem, cell, positions + cell->first_site);
    return volume / problem_blood_volume(problem);
}
