#include "kinds/shape.h"

#include "rbf/sites.h"

static Vec contour_point(const Contour *contour, double radius, Vec site) {
    const double *c = contour->c, r2 = 1 - site.z * site.z;
    return vec_scale(radius, vec(site.x, site.z * (c[0] + r2 * (c[1] + r2 * c[2])), -site.y));
}

static Vec *contour_points(const Contour *contour, const Cell *cell) {
    Vec *points = sites_spiral(cell->sites.data);
    for (int i = 0; i < cell->sites.data; i++)
        points[i] = contour_point(contour, cell->radius, points[i]);
    return points;
}

static double contour_volume(const Contour *contour, double radius) {
    const double *c = contour->c;
    return 4 * M_PI * pow(radius, 3) * (c[0] / 3 + 2 * c[1] / 15 + 8 * c[2] / 105);
}

Vec shape_point(const Cell *cell, Vec site) {
    return contour_point(kind_of(cell)->stress_free, cell->radius, site);
}

Vec *shape_points(const Cell *cell) {
    return contour_points(kind_of(cell)->stress_free, cell);
}

Vec *shape_placed_points(const Cell *cell) {
    return contour_points(kind_of(cell)->shape, cell);
}

double shape_placed_volume(const Cell *cell) {
    return contour_volume(kind_of(cell)->shape, cell->radius);
}

/* The surface of revolution is summed as a stack of cones. */
double shape_area(const Cell *cell) {
    enum { RINGS = 4096 };
    static double unit_area[KINDS];
    if (unit_area[cell->kind] == 0) {
        const Cell unit = {.kind = cell->kind, .radius = 1};
        Vec last = shape_point(&unit, vec(1, 0, 0));
        for (int ring = 1; ring <= RINGS; ring++) {
            const double latitude = M_PI / 2 * ring / RINGS;
            const Vec next = shape_point(&unit, vec(cos(latitude), 0, sin(latitude)));
            unit_area[cell->kind] += 2 * M_PI * (last.x + next.x) * vec_distance(last, next);
            last = next;
        }
    }
    return unit_area[cell->kind] * cell->radius * cell->radius;
}

double shape_volume(const Cell *cell) {
    return contour_volume(kind_of(cell)->stress_free, cell->radius);
}

double shape_kept_hematocrit(const Problem *problem) {
    double volume = 0;
    for (int c = 0; c < problem->cell_count; c++)
        volume += problem->cells[c].kind == KIND_RBC ? shape_kept_volume(&problem->cells[c]) : 0;
    return volume / problem_blood_volume(problem);
}
