/* The differences between runs on finer and finer grids: point by point, with the orders that they
 * imply, and in their bulk measures, against the noise of those. */
#include "reports/reports.h"

#include "analysis/bulk.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/text.h"
#include "cli/inputs.h"
#include "rbf/sites.h"
#include "scene/cubics.h"

enum { SURFACE_POINTS = 1000 };
enum { U_L2, U_MAX, X_L2, X_MAX, NORMS };

static const BulkMeasure COMPARED[] = {BULK_VISCOSITY, BULK_FLOW_RATE, BULK_CELL_FREE_LAYER,
                                       BULK_DEFORMATION};
static const struct {
    const char *name, *unit;
} COLUMNS[] = {{"relative_viscosity", ""},
               {"flow_rate", "_um3_s"},
               {"cell_free_layer", "_um"},
               {"deformation", ""}};

/* A difference is more than noise beyond this many of its standard errors. */
static const double SIGNIFICANT = 2;

/* A run's velocity at the coarsest grid's centres, and its cells' surfaces at one common spiral. */
typedef struct {
    Domain domain;
    double time;
    int cells;
    int64_t centres;
    Vec *velocity, *surface; /* the velocity is null if the last frame has no fields */
    Bulk bulk;
} Sample;

static void sample_component(const double *field, int component, const Domain *domain,
                             const Domain *coarse, Sample *sample) {
    const int *n = coarse->n;
    for (int64_t p = 0; p < sample->centres; p++) {
        const int64_t index[3] = {p % n[0], p / n[0] / n[2], p / n[0] % n[2]};
        const Vec centre =
            vec((double)index[0] + 0.5, (double)index[1] + 0.5, (double)index[2] + 0.5);
        Cubic along[3];
        cubics_at(domain, component, vec_scale(coarse->spacing, centre), along);
        for (int k = 0; k < 64; k++) {
            const int x = k % 4, y = k / 16, z = k / 4 % 4;
            sample->velocity[p].at[component] +=
                along[0].weight[x] * along[1].weight[y] * along[2].weight[z] *
                field[((int64_t)along[1].index[y] * domain->n[2] + along[2].index[z]) *
                          domain->n[0] +
                      along[0].index[x]];
        }
    }
}

static void sample_fluid(const Trajectory *trajectory, const Domain *coarse, Sample *sample) {
    const Domain *domain = &trajectory->problem->domain;
    const int fields = reader_fields_at(&trajectory->reader, sample->time);
    if (fields == NO_FIELDS)
        return;
    const int64_t points = (int64_t)domain->n[0] * domain->n[1] * domain->n[2];
    memory_require(32.0 * (double)points, "this comparison");
    sample->centres = (int64_t)coarse->n[0] * coarse->n[1] * coarse->n[2];
    sample->velocity = NEW(Vec, sample->centres);
    double *field = NEW(double, points);
    for (int c = 0; c < 3; c++) {
        const Variable variable = table_variable(VELOCITY_FIELDS[c]);
        dataset_read(&trajectory->reader.file, &variable, slab_at(fields), field);
        sample_component(field, c, domain, coarse, sample);
    }
    free(field);
}

static void sample_surfaces(const Trajectory *trajectory, Sample *sample) {
    Vec *targets = sites_spiral(SURFACE_POINTS);
    sample->surface = NEW(Vec, (int64_t)sample->cells * SURFACE_POINTS);
    for (int c = 0; c < sample->cells; c++) {
        const OperatorKey key = trajectory->problem->cells[c].sites;
        Vec *sites = sites_spiral(key.data);
        Interpolant interpolant = interpolant_factor(sites, key.data, key.degree);
        interpolant_evaluate(&interpolant, trajectory_positions(trajectory, c), targets,
                             SURFACE_POINTS, sample->surface + (int64_t)c * SURFACE_POINTS);
        interpolant_free(&interpolant);
        free(sites);
    }
    free(targets);
}

static Sample sample_run(const Args *args, const char *name, const Sample *previous,
                         Domain *coarse) {
    Trajectory trajectory;
    trajectory_open(&trajectory, &name, 1, inputs_operators(args));
    inputs_keep_range(&trajectory, args);
    const Bulk bulk = bulk_measure(&trajectory);
    bulk_note_if_short(&bulk, COMPARED, LENGTH(COMPARED), name);
    trajectory_read(&trajectory, trajectory.last);
    Sample sample = {trajectory.problem->domain, trajectory.frame.time,
                     trajectory.problem->cell_count, .bulk = bulk};
    if (previous) {
        REQUIRE(vec_distance(domain_size(&sample.domain), domain_size(coarse)) <
                    1e-5 * vec_norm(domain_size(coarse)),
                "'%s' differs from the run before it in its box", name);
        REQUIRE(sample.domain.spacing <= previous->domain.spacing,
                "'%s' is coarser than the run before it; give the coarsest first", name);
    } else {
        *coarse = sample.domain;
    }
    sample_fluid(&trajectory, coarse, &sample);
    sample_surfaces(&trajectory, &sample);
    trajectory_close(&trajectory);
    return sample;
}

/* Sets `norms` to the root mean square and the maximum of |a - b|. */
static void measure_difference(const Vec *a, const Vec *b, int64_t count, double norms[2]) {
    norms[0] = norms[1] = 0;
    for (int64_t i = 0; i < count; i++) {
        const double distance = vec_distance(a[i], b[i]);
        norms[0] += square(distance) / (double)count;
        norms[1] = fmax(norms[1], distance);
    }
    norms[0] = sqrt(norms[0]);
}

static void compare_points(const Sample *a, const Sample *b, const char *name,
                           double norms[NORMS]) {
    for (int n = 0; n < NORMS; n++)
        norms[n] = NAN;
    if (a->cells != b->cells || !time_same(a->time, b->time) || !a->velocity || !b->velocity) {
        note("'%s' and the run before it do not end at one time, with the same cells and with "
             "fields, so they are not compared point by point",
             name);
        return;
    }
    measure_difference(a->velocity, b->velocity, b->centres, norms + U_L2);
    measure_difference(a->surface, b->surface, (int64_t)b->cells * SURFACE_POINTS, norms + X_L2);
}

static void compare_bulk(Table *table, Estimate coarse, Estimate fine) {
    const double excess =
        fabs(fine.value - coarse.value) - SIGNIFICANT * hypot(coarse.error, fine.error);
    TABLE_NUMBERS(table, coarse.value, coarse.error, fine.value, fine.error);
    table_text(table, isnan(excess) ? "nan" : excess > 0 ? "yes" : "no");
}

static void write_header(Table *table) {
    char *names = text_format("coarse_um fine_um u_l2_mm_s u_l2_order u_max_mm_s u_max_order "
                              "x_l2_um x_l2_order x_max_um x_max_order");
    for (int m = 0; m < LENGTH(COLUMNS); m++) {
        for (int k = 0; k < 4; k++)
            text_append(&names, " %s_%s%s%s", k < 2 ? "coarse" : "fine", COLUMNS[m].name,
                        k % 2 ? "_error" : "", COLUMNS[m].unit);
        text_append(&names, " %s_differs", COLUMNS[m].name);
    }
    table_header(table, names);
    free(names);
}

/* Finds by bisection the order p for which errors C h^p on three grids have successive differences
 * in this ratio. */
static double order_of(const double h[3], double ratio) {
    double low = -20, high = 20;
    if (!(h[0] > h[1] && h[1] > h[2] && ratio > 0 && isfinite(ratio)))
        return NAN;
    while (high - low > 1e-9) {
        const double p = (low + high) / 2 + 1e-12;
        *(expm1(p * log(h[0] / h[1])) / -expm1(p * log(h[2] / h[1])) < ratio ? &low : &high) = p;
    }
    return low;
}

void report_convergence(const Args *args, Table *table) {
    REQUIRE(args->operand_count >= 2, "convergence needs two or more runs, the coarsest first");
    write_header(table);
    Domain coarse;
    Sample before = sample_run(args, args->operands[0], NULL, &coarse);
    double last[NORMS] = {0}, h[3] = {0, 0, coarse.spacing};
    for (int run = 1; run < args->operand_count; run++) {
        const Sample sample = sample_run(args, args->operands[run], &before, &coarse);
        double norms[NORMS];
        compare_points(&before, &sample, args->operands[run], norms);
        const double scales[NORMS] = {IN_MM_PER_S, IN_MM_PER_S, sqrt(4 * M_PI), 1};
        memmove(h, h + 1, 2 * sizeof *h);
        h[2] = sample.domain.spacing;
        TABLE_NUMBERS(table, h[1], h[2]);
        for (int n = 0; n < NORMS; n++) {
            const double order = order_of(h, last[n] / norms[n]);
            TABLE_NUMBERS(table, scales[n] * norms[n], round(order * 1e4) / 1e4);
            last[n] = norms[n];
        }
        for (int m = 0; m < LENGTH(COMPARED); m++)
            compare_bulk(table, before.bulk.of[COMPARED[m]], sample.bulk.of[COMPARED[m]]);
        table_end_row(table);
        free(before.velocity);
        free(before.surface);
        before = sample;
    }
    free(before.velocity);
    free(before.surface);
}
