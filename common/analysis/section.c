#include "analysis/section.h"

#include "analysis/concentration.h"
#include "base/memory.h"
#include "base/numbers.h"

/* Returns the stored layer to read for `index`. Beyond a wall or a sheared box it is the nearest
 * layer, except that v on the top wall is read from the bottom wall, since both are 0. */
static int layer_at(const Domain *domain, int axis, int component, int index) {
    return axis != 1 ||
                   (domain->periodic ? !domain_is_sheared(domain) : component == 1 && index > 0)
               ? wrap_int(index, domain->n[axis])
               : min_int(max_int(index, 0), domain->n[1] - 1);
}

/* Interpolates one velocity component to the plane, leaving it staggered along the in-plane axes.
 * The caller frees the result. */
static double *read_component(const Reader *reader, int fields, Plane plane, int component) {
    const Domain *domain = &reader->scene.problem.domain;
    const Variable variable = table_variable(VELOCITY_FIELDS[component]);
    const int64_t count =
        (int64_t)domain->n[plane_axis(plane, 0)] * domain->n[plane_axis(plane, 1)];
    const int dimension = (const int[]){3, 1, 2}[plane.axis];
    const double place = plane.position / domain->spacing - (component == plane.axis ? 0 : 0.5);
    double *values = NEW(double, count), *layer = NEW(double, count);
    for (int side = 0; side < 2; side++) {
        const int index = (int)floor(place) + side;
        Slab slab = slab_at(fields);
        slab.start[dimension] = layer_at(domain, plane.axis, component, index);
        slab.count[dimension] = 1;
        dataset_read(&reader->file, &variable, slab, layer);
        for (int64_t i = 0; i < count; i++)
            values[i] += (1 - fabs(place - index)) * layer[i];
    }
    free(layer);
    return values;
}

double *section_speeds(const Reader *reader, int fields, Plane plane) {
    const int *n = reader->scene.problem.domain.n;
    const int rows = n[plane_axis(plane, 0)], columns = n[plane_axis(plane, 1)];
    double *speeds = NEW(double, (int64_t)rows *columns);
    for (int c = 0; c < 3; c++) {
        double *values = read_component(reader, fields, plane, c);
        for (int i = 0; i < rows * columns; i++) {
            const int row = layer_at(&reader->scene.problem.domain, plane_axis(plane, 0), c,
                                     i / columns + (c == plane_axis(plane, 0))),
                      column = (i % columns + (c == plane_axis(plane, 1))) % columns;
            speeds[i] = hypot(speeds[i], (values[i] + values[row * columns + column]) / 2);
        }
        free(values);
    }
    return speeds;
}

double *section_solute(const Reader *reader, int fields, Plane plane, int solute) {
    const int layer =
        min_int((int)(plane.position / reader->grid.spacing), reader->grid.n[plane.axis] - 1);
    return concentration_layer(reader, fields, solute, plane.axis, layer);
}
