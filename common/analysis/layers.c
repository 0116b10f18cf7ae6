#include "analysis/layers.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/volume.h"
#include "rbf/sites.h"

/* Layers are level sets of a coordinate s, y or the radius. By the divergence theorem, a solid's
 * volume between s0 and s1 is the integral over its surface of
 *     (n . grad s) (m(min(max(s, s0), s1)) - m(s0)) / m'(s),
 * where m(s) is s for rows, and s^2 / 2 for rings. The integrand is sampled at edge midpoints. */
typedef struct {
    Layering layering;
    double h;
    Vec axis;     /* a point of the rings' axis, in the cell's periodic image */
    double first; /* the lowest layer that the cell may reach */
    int count;
    double *volume; /* of the cell in each layer */
    double *weight; /* the integral of (n . grad s) / m'(s) over the surface in each layer */
} Slicing;

/* m(s) above. */
static double measure(const Slicing *self, double s) {
    return self->layering == IN_ROWS ? s : s * s / 2;
}

static void add_sample(const Slicing *self, Vec point, Vec area) {
    const Vec outward = self->layering == IN_ROWS
                            ? vec(0, 1, 0)
                            : vec(0, point.y - self->axis.y, point.z - self->axis.z);
    const double s = self->layering == IN_ROWS ? point.y : vec_norm(outward);
    const double weight = vec_dot(area, outward) / fmax(vec_dot(outward, outward), 1e-30);
    const int layer = (int)clamp(s / self->h - self->first, 0, self->count - 1);
    self->volume[layer] +=
        weight * (measure(self, s) - measure(self, (self->first + layer) * self->h));
    self->weight[layer] += weight;
}

/* Fills in `volume`, and returns its sum. */
static double slice(const Slicing *self, const Vec *points, int count) {
    const Triangle *triangles = sites_triangles(count);
    for (int t = 0; t < sites_triangle_count(count); t++) {
        const int *corner = triangles[t].corner;
        const Vec third_of_area = vec_scale(1.0 / 6, sites_triangle_normal(triangles[t], points));
        for (int k = 0; k < 3; k++)
            add_sample(self,
                       vec_scale(0.5, vec_add(points[corner[k]], points[corner[(k + 1) % 3]])),
                       third_of_area);
    }
    int lowest = 0;
    while (lowest < self->count - 1 && self->weight[lowest] == 0)
        lowest++;
    double weight_above = 0, total = 0;
    for (int j = self->count - 1; j >= 0; j--) {
        /* Below a cell that does not enclose the axis, weight_above is only quadrature error. */
        if (j < lowest && fabs(weight_above) < M_PI * self->h / 4)
            break;
        const double s = (self->first + j) * self->h;
        total += self->volume[j] += weight_above * (measure(self, s + self->h) - measure(self, s));
        weight_above += self->weight[j];
    }
    return total;
}

void layers_add(const Trajectory *trajectory, CellKind kind, Layering layering, double *volumes,
                int count) {
    const Domain *domain = &trajectory->problem->domain;
    const double h = domain->spacing;
    EACH_SHOWN_CELL(trajectory, c) {
        const Cell *cell = &trajectory->problem->cells[c];
        if (cell->kind != (int)kind)
            continue;
        const Vec *points = trajectory_positions(trajectory, c);
        const Bounds bounds = bounds_of(points, cell->sites.data);
        const Vec middle = bounds_middle(&bounds);
        Slicing slicing = {
            layering, h,
            vec_add(middle, domain_shortest(
                                domain, vec_step(vec_scale(-1, middle), 0.5, domain_size(domain)))),
            layering == IN_ROWS ? floor(bounds.low.y / h) : 0,
            layering == IN_ROWS ? (int)((bounds.high.y - bounds.low.y) / h) + 2 : count};
        slicing.volume = NEW(double, slicing.count);
        slicing.weight = NEW(double, slicing.count);
        /* Flat triangles miss a little of the volume. */
        const double scale = volume_of_cell(cell, points) *
                             volume_fraction_within(trajectory->problem, cell, points) /
                             slice(&slicing, points, cell->sites.data);
        for (int j = 0; j < slicing.count; j++) {
            const double layer = domain->periodic && layering == IN_ROWS
                                     ? wrap(slicing.first + j, count)
                                     : slicing.first + j;
            volumes[(int)clamp(layer, 0, count - 1)] += scale * slicing.volume[j];
        }
        free(slicing.volume);
        free(slicing.weight);
    }
}
