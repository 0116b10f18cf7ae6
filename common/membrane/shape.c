#include "membrane/shape.h"

#include "rbf/sites.h"

/* Half the thickness at r radii from the axis is R sqrt(1 - r^2) (c0 + c1 r^2 + c2 r^4). The red
 * cell is that of Evans and Fung (1972); the platelet is 3.1 µm by 1 µm. */
static const double PROFILES[KINDS][3] = {
    [KIND_RBC] = {0.105, 1, -0.56},
    [KIND_PLATELET] = {0.5 / 1.55, 0, 0},
    [KIND_SPHERE] = {1, 0, 0},
};

Vec shape_point(const Cell *cell, Vec site) {
    const double *c = PROFILES[cell->kind], r2 = 1 - site.z * site.z;
    return vec_scale(cell->radius, vec(site.x, site.z * (c[0] + r2 * (c[1] + r2 * c[2])), -site.y));
}

Vec *shape_points(const Cell *cell) {
    Vec *points = sites_spiral(cell->sites.data);
    for (int i = 0; i < cell->sites.data; i++)
        points[i] = shape_point(cell, points[i]);
    return points;
}

/* Of the surface of revolution, as a stack of cones. */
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
    const double *c = PROFILES[cell->kind];
    return 4 * M_PI * pow(cell->radius, 3) * (c[0] / 3 + 2 * c[1] / 15 + 8 * c[2] / 105);
}

double shape_hematocrit(const Scene *scene) {
    double volume = 0;
    for (int c = 0; c < scene->cell_count; c++)
        volume += scene->cells[c].kind == KIND_RBC ? shape_kept_volume(&scene->cells[c]) : 0;
    return volume / scene_blood_volume(scene);
}
