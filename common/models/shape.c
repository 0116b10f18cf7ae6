#include "models/shape.h"

#include "base/memory.h"
#include "rbf/resample.h"
#include "rbf/sites.h"

static Vec *points_of(const Cell *cell, const CustomShape *shape, int count) {
    Vec *points = sites_spiral(count);
    if (shape)
        resample(shape->points, shape->count, points, count);
    for (int i = 0; i < count; i++)
        points[i] = shape ? vec_scale(cell->radius, points[i])
                          : contour_point(kind_of(cell)->shape, cell->radius, points[i]);
    return points;
}

Vec *shape_points(const Cell *cell) {
    return points_of(cell, cell->stress_free, cell->sites.data);
}

Vec *shape_sample_points(const Cell *cell) {
    return points_of(cell, cell->stress_free, cell->sites.sample);
}

Vec *shape_placed_points(const Cell *cell) {
    return points_of(cell, cell->placed, cell->sites.data);
}

double shape_area(const Cell *cell) {
    static double unit_area[KINDS];
    if (unit_area[cell->kind] == 0)
        unit_area[cell->kind] = contour_area(kind_of(cell)->shape);
    return (cell->stress_free ? cell->stress_free->area : unit_area[cell->kind]) * cell->radius *
           cell->radius;
}

double shape_volume(const Cell *cell) {
    return cell->stress_free ? cell->stress_free->volume * pow(cell->radius, 3)
                             : contour_volume(kind_of(cell)->shape, cell->radius);
}

double shape_kept_fraction(const Problem *problem, int kind) {
    double volume = 0;
    for (int c = 0; c < problem->cell_count; c++)
        volume += problem->cells[c].kind == kind ? shape_kept_volume(&problem->cells[c]) : 0;
    return volume / problem_blood_volume(problem);
}
