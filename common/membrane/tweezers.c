#include "membrane/tweezers.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/surface.h"
#include "models/shape.h"

/* The grip fades out between these distances from the end, in µm. It is half at 1 µm, as the beads
 * of Mills et al. (2004) touch the cell over about 2 µm. */
static const double FIRM_GRIP = 0.8, NO_GRIP = 1.2;

static Vec end_of_contour(const Cell *cell, Vec axis) {
    const Contour *contour = kind_of(cell)->shape;
    const Vec outward = vec_unit(vec(axis.x, -axis.z, 0));
    Vec end = contour_point(contour, cell->radius, vec(0, 0, axis.y < 0 ? -1 : 1));
    for (int degrees = -90; degrees <= 90 && vec_norm(outward) > 0.5; degrees++) {
        const double latitude = degrees * M_PI / 180;
        const Vec point = contour_point(contour, cell->radius,
                                        vec_step(vec(0, 0, sin(latitude)), cos(latitude), outward));
        end = vec_dot(point, axis) > vec_dot(end, axis) ? point : end;
    }
    return end;
}

/* The farthest site along `axis` may lie half a spacing to one side, so the end is a weighted mean
 * of the sites around it, moved out to that site's height. */
static Vec end_of_custom_shape(const Cell *cell, Vec axis) {
    /* The mean takes sites within END_DEPTH spacing^2 of the tip along the axis, and within
     * END_REACH spacings of it. The spacing is that of the sites, in radii. */
    static const double END_DEPTH = 4, END_REACH = 5;
    const CustomShape *shape = cell->stress_free;
    const double spacing = sqrt(shape->area / shape->count), depth = END_DEPTH * square(spacing);
    Vec tip = shape->points[0], sum = vec(0, 0, 0);
    for (const Vec *point = shape->points; point < shape->points + shape->count; point++)
        tip = vec_dot(*point, axis) > vec_dot(tip, axis) ? *point : tip;
    double total = 0;
    for (const Vec *point = shape->points; point < shape->points + shape->count; point++) {
        const double weight = square(fmax(0, depth + vec_dot(vec_sub(*point, tip), axis))) *
                              (vec_distance(*point, tip) < END_REACH * spacing);
        sum = vec_step(sum, weight, *point);
        total += weight;
    }
    const Vec middle = vec_scale(1 / total, sum);
    return vec_scale(cell->radius, vec_step(middle, vec_dot(vec_sub(tip, middle), axis), axis));
}

typedef struct {
    Vec end[2];   /* the extreme points of the stress-free shape along pull_axis, and against it */
    double scale; /* multiplies FIRM_GRIP and NO_GRIP */
} Grip;

/* The grip shrinks on a cell under 2 µm in radius, but its scale is at least the sites' spacing. */
static Grip grip_of(const Cell *cell, int sites) {
    Grip grip = {.scale = fmax(fmin(1, cell->radius / 2), sqrt(shape_area(cell) / sites))};
    for (int back = 0; back < 2; back++)
        grip.end[back] = (cell->stress_free ? end_of_custom_shape : end_of_contour)(
            cell, vec_scale(back ? -1 : 1, cell->pull_axis));
    return grip;
}

/* The grip g at a point: positive at end[0], and negative at end[1]. */
static double grip_at(Grip grip, Vec point) {
    const bool back = vec_distance(point, grip.end[1]) < vec_distance(point, grip.end[0]);
    const double distance = vec_distance(point, grip.end[back]) / grip.scale;
    return (back ? -1 : 1) *
           square(sin(M_PI / 2 * clamp((NO_GRIP - distance) / (NO_GRIP - FIRM_GRIP), 0, 1)));
}

real *tweezers_forces(const Cell *cell, const Operator *op, const Rest *const rests[2]) {
    const int slots = op->layout.sample_blocks * BLOCK;
    Vec *points = shape_sample_points(cell);
    const Grip grip = grip_of(cell, cell->sites.sample);
    real *forces = NEW(real, (int64_t)2 * slots);
    double totals[2] = {0};
    for (int i = 0; i < 2 * slots; i++) {
        const int slot = i % slots, site = op->layout.site[slot];
        if (site == NO_SITE)
            continue;
        const Vec point = points[sites_in_half(site, i / slots, op->key.sample)];
        const Rest *rest = &rests[i / slots][slot / LANES];
        forces[i] =
            (real)grip_at(grip, point) * rest->weight[slot % LANES] * rest->area[slot % LANES];
        totals[forces[i] > 0] += fabs((double)forces[i]);
    }
    for (int i = 0; i < 2 * slots; i++)
        forces[i] = forces[i] == 0 ? 0 : (real)(forces[i] * cell->pull / totals[forces[i] > 0]);
    free(points);
    return forces;
}

double *tweezers_at_sites(const Cell *cell) {
    const int count = cell->sites.data;
    const Grip grip = grip_of(cell, count);
    Vec *points = shape_points(cell), *normals = NEW(Vec, count);
    double *forces = NEW(double, count), totals[2] = {0};
    surface_site_areas(points, count, normals, forces);
    for (int i = 0; i < count; i++) {
        forces[i] *= grip_at(grip, points[i]);
        totals[forces[i] > 0] += fabs(forces[i]);
    }
    for (int i = 0; i < count; i++)
        forces[i] = forces[i] == 0 ? 0 : forces[i] * cell->pull / totals[forces[i] > 0];
    FREE_ALL(points, normals);
    return forces;
}
