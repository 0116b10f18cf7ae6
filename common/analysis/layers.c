#include "analysis/layers.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/shape.h"
#include "rbf/sites.h"

/* By the divergence theorem, a solid's volume between y0 and y0 + h is the surface integral of
 * n_y min(max(y - y0, 0), h). It is taken at the middles of the triangles' edges. */
static void slice(const Vec *points, int count, double h, double first_row, double *volumes, double *above) {
    const Triangle *triangles = sites_triangles(count);
    for (int t = 0; t < sites_triangle_count(count); t++) {
        const int *corner = triangles[t].corner;
        const double shadow = vec_cross(vec_sub(points[corner[1]], points[corner[0]]), vec_sub(points[corner[2]], points[corner[0]])).y / 6;
        for (int k = 0; k < 3; k++) {
            const double place = (points[corner[k]].y + points[corner[(k + 1) % 3]].y) / (2 * h) - first_row;
            volumes[(int)place] += shadow * h * (place - floor(place));
            above[(int)place] += shadow * h;
        }
    }
}

void layers_add_rows(const Scene *scene, const Frame *frame, double *volumes) {
    const Domain *domain = &scene->domain;
    for (const Cell *cell = scene->cells; cell < scene->cells + scene->cell_count; cell++) {
        if (cell->kind != KIND_RBC)
            continue;
        const Vec *points = frame->position + cell->first_site;
        const Bounds bounds = bounds_of(points, cell->sites.data);
        const double first_row = floor(bounds.low.y / domain->spacing);
        const int rows = (int)((bounds.high.y - bounds.low.y) / domain->spacing) + 3;
        double *own = NEW(double, rows), *above = NEW(double, rows), cover = 0, total = 0;
        slice(points, cell->sites.data, domain->spacing, first_row, own, above);
        for (int j = rows - 1; j >= 0; j--) {
            total += own[j] += cover;
            cover += above[j];
        }
        /* Flat triangles miss a little of the volume. */
        for (int j = 0; j < rows; j++) {
            const double row = domain->periodic ? wrap(first_row + j, domain->n[1]) : first_row + j;
            volumes[(int)clamp(row, 0, domain->n[1] - 1)] += own[j] * shape_kept_volume(cell) / total;
        }
        free(own);
        free(above);
    }
}
