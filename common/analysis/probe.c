#include "analysis/probe.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "gaps/boundaries.h"
#include "scene/cubics.h"
#include "scene/record_file.h"

typedef struct {
    double value;
    Vec gradient;
} Sample;

static Sample sample_at(const Reader *reader, int fields, int component, Vec point) {
    const Domain *domain = &reader->scene.problem.domain;
    const Variable variable = table_variable(component < 0 ? "p" : VELOCITY_FIELDS[component]);
    Cubic along[3];
    Vec folded = domain_fold(domain, point);
    /* The top of a sheared box is not its bottom. */
    folded = domain_is_sheared(domain) ? point : folded;
    cubics_at(domain, component, folded, along);
    const Cubic *x = &along[0], *y = &along[1], *z = &along[2];
    double *row = NEW(double, domain->n[0]);
    Sample sum = {0};
    for (int r = 0; r < 16; r++) {
        const int j = r / 4, k = r % 4;
        dataset_read(&reader->file, &variable,
                     (Slab){{fields, y->index[j], z->index[k]}, {1, 1, 1}}, row);
        for (int i = 0; i < 4; i++) {
            const double value = row[x->index[i]];
            sum.value += x->weight[i] * y->weight[j] * z->weight[k] * value;
            sum.gradient = vec_step(sum.gradient, value / domain->spacing,
                                    vec(x->slope[i] * y->weight[j] * z->weight[k],
                                        x->weight[i] * y->slope[j] * z->weight[k],
                                        x->weight[i] * y->weight[j] * z->slope[k]));
        }
    }
    free(row);
    return sum;
}

static double mean_pressure(const Reader *reader, int fields) {
    const int *n = reader->scene.problem.domain.n;
    const int64_t area = (int64_t)n[0] * n[2];
    const Variable variable = table_variable("p");
    double *plane = NEW(double, area), sum = 0;
    for (int y = 0; y < n[1]; y++) {
        dataset_read(&reader->file, &variable, (Slab){{fields, y}, {1, 1}}, plane);
        for (int64_t i = 0; i < area; i++)
            sum += plane[i];
    }
    free(plane);
    return sum / (double)(area * n[1]);
}

/* The fluid behind an open vessel's wall is at rest, so any point well clear of the wall gives its
 * pressure. Returns NaN if none is found more than two spacings behind the wall. */
static double pressure_behind_wall(const Reader *reader, int fields) {
    enum { TRIES = 8 };
    const Problem *problem = &reader->scene.problem;
    const Vec size = domain_size(&problem->domain);
    Boundaries boundaries = boundaries_closed(problem);
    Vec best = vec(0, 0, 0);
    double least = INFINITY;
    for (int k = 0; k < TRIES * TRIES * TRIES; k++) {
        const int at[3] = {k % TRIES, k / TRIES % TRIES, k / TRIES / TRIES};
        const Vec point = vec(size.x * (at[0] + 1) / (TRIES + 1), size.y * at[1] / (TRIES - 1),
                              size.z * at[2] / (TRIES - 1));
        double distance = -INFINITY;
        for (int image = 0; image < 4; image++)
            distance =
                fmax(distance,
                     boundaries_distance(
                         &boundaries,
                         vec(point.x + image % 2 * copysign(size.x, size.x / 2 - point.x), point.y,
                             point.z + (image > 1) * copysign(size.z, size.z / 2 - point.z))));
        best = distance < least ? point : best;
        least = fmin(least, distance);
    }
    boundaries_free(&boundaries);
    return least < -2 * problem->domain.spacing
               ? sample_at(reader, fields, CELL_CENTRED, best).value
               : NAN;
}

double probe_zero_of_pressure(const Reader *reader, int fields) {
    return reader->scene.problem.domain.is_open ? pressure_behind_wall(reader, fields) -
                                                      record_read_mark(&reader->file, fields).level
                                                : mean_pressure(reader, fields);
}

Probe probe_fields(const Reader *reader, int fields, Vec point) {
    Probe probe = {.pressure = sample_at(reader, fields, CELL_CENTRED, point).value -
                               probe_zero_of_pressure(reader, fields)};
    Matrix gradient;
    for (int c = 0; c < 3; c++) {
        const Sample sample = sample_at(reader, fields, c, point);
        probe.velocity.at[c] = sample.value;
        gradient.row[c] = sample.gradient;
    }
    probe.shear_rate = matrix_shear_rate(gradient);
    return probe;
}

/* By the midpoint rule, on rings about a spacing apart. */
double probe_flow(const Reader *reader, int fields, Vec centre, Vec normal, double radius) {
    const int rings = (int)ceil(radius / reader->scene.problem.domain.spacing);
    const Vec first = vec_perpendicular(normal), second = vec_cross(normal, first);
    double flow = 0;
    for (int ring = 0; ring < rings; ring++) {
        const int points = 3 * (2 * ring + 1);
        const double r = radius / rings * sqrt(ring * (ring + 1) + 0.5);
        for (int k = 0; k < points; k++) {
            const double angle = 2 * M_PI * k / points + ring;
            const Vec point =
                vec_step(vec_step(centre, r * cos(angle), first), r * sin(angle), second);
            for (int c = 0; c < 3; c++)
                flow += normal.at[c] == 0
                            ? 0
                            : normal.at[c] * sample_at(reader, fields, c, point).value;
        }
    }
    return flow * M_PI * square(radius / rings) / 3;
}
