#include "membrane/volume.h"

#include "base/memory.h"
#include "kinds/shape.h"
#include "membrane/surface.h"

static double curved_volume(const Vec *points, int count) {
    Surface surface = {count, (Vec *)points, NEW(Vec, count), sites_triangles(count)};
    surface_normals(points, count, surface.normals);
    const double volume = surface_volume(&surface, &(double){0});
    free(surface.normals);
    return volume;
}

/* What curved triangles miss of the stress-free shape, they miss of this one too. */
double volume_of_cell(const Cell *cell, const Vec *points) {
    static struct {
        int sites;
        const Form *form;
        double factor;
    } known[KINDS];
    const int count = cell->sites.data;
    if (known[cell->kind].sites != count || known[cell->kind].form != cell->stress_free) {
        const Cell unit = {cell->kind, .sites = cell->sites, .radius = 1,
                           .stress_free = cell->stress_free};
        Vec *rest = shape_points(&unit);
        known[cell->kind].factor = shape_volume(&unit) / curved_volume(rest, count);
        known[cell->kind].sites = count;
        known[cell->kind].form = cell->stress_free;
        free(rest);
    }
    return known[cell->kind].factor * curved_volume(points, count);
}

double volume_hematocrit(const Problem *problem, const Vec *positions) {
    double volume = 0;
    for (const Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++)
        volume += cell->kind == KIND_RBC ? volume_of_cell(cell, positions + cell->first_site) : 0;
    return volume / problem_blood_volume(problem);
}
