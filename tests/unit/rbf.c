/* Sites, quadrature and operators. */
#include "base/numbers.h"
#include "base/random.h"
#include "check.h"
#include "rbf/apply.h"
#include "rbf/build.h"
#include "rbf/harmonics.h"
#include "rbf/quadrature.h"
#include "rbf/sites.h"

static const Vec DIRECTION = {{0.9, -1.3, 1.7}};

/* exp(direction . x), which no finite set of harmonics holds. */
static Jet exponential(Vec site) {
    const Chart chart = jet_chart(site);
    const Jet linear = jet_linear(&chart, DIRECTION);
    const double *t = linear.term, e = exp(t[0]);
    return (Jet){{e, e * t[1], e * t[2], e * (t[3] + t[1] * t[1]), e * t[1] * t[2],
                  e * (t[5] + t[2] * t[2])}};
}

static void spiral(void) {
    for (int count = 100; count <= 101; count++) {
        Vec *sites = sites_spiral(count);
        for (int k = 1; k <= count; k++) {
            const double phi = asin(-1 + (2.0 * k - 1) / count),
                         theta = wrap(sqrt(count * M_PI) * phi + M_PI, 2 * M_PI) - M_PI;
            CHECK_BELOW(vec_distance(sites[k - 1],
                                     vec(cos(theta) * cos(phi), sin(theta) * cos(phi), sin(phi))),
                        1e-13);
        }
        free(sites);
    }
}

static void triangles(void) {
    for (int count = FEWEST_SITES; count < 3000; count += 1 + count / 8) {
        Vec *sites = sites_spiral(count);
        double solid_angle = 0;
        for (int t = 0; t < sites_triangle_count(count); t++) {
            const int *corner = sites_triangles(count)[t].corner;
            const Vec a = sites[corner[0]], b = sites[corner[1]], c = sites[corner[2]];
            solid_angle += fabs(2 * atan2(vec_dot(a, vec_cross(b, c)),
                                          1 + vec_dot(a, b) + vec_dot(b, c) + vec_dot(c, a)));
            CHECK(vec_dot(a, vec_cross(b, c)) > 0);
        }
        CHECK_NEAR(solid_angle, 4 * M_PI, 1e-9);
        free(sites);
    }
}

static void harmonics(void) {
    const Chart chart = jet_chart(vec_unit(DIRECTION));
    Jet jets[MOST_HARMONICS];
    harmonics_at(&chart, MOST_DEGREE, jets);
    for (int l = 0; l <= MOST_DEGREE; l++) {
        double squares = 0;
        for (int i = l * l; i < harmonics_count(l); i++) {
            squares += square(jets[i].term[JET_VALUE]);
            CHECK_NEAR(jets[i].term[JET_11] + jets[i].term[JET_22],
                       -l * (l + 1) * jets[i].term[JET_VALUE], 1e-10);
        }
        CHECK_NEAR(squares, 2 * l + 1, 1e-11);
    }
}

static double quadrature_error(int count) {
    Vec *sites = sites_spiral(count);
    double *weights = quadrature_weights(count), sum = 0, total = 0;
    for (int i = 0; i < count; i++) {
        sum += weights[i] * exponential(sites[i]).term[JET_VALUE];
        total += weights[i];
    }
    CHECK_NEAR(total, 4 * M_PI, 1e-11);
    free(sites);
    free(weights);
    return fabs(sum - 4 * M_PI * sinh(vec_norm(DIRECTION)) / vec_norm(DIRECTION));
}

static void quadrature_order(void) {
    CHECK_BETWEEN(log(quadrature_error(125) / quadrature_error(2001)) / log(4), 3, 9);
}

/* The same field in both columns of a pair. Free the jets. */
static real *differentiate(const Operator *op, const double *field) {
    const int count = op->key.data;
    real *values = NEW(real, (int64_t)2 * count), *jets = NEW(real, 2 * operator_rows(op));
    for (int i = 0; i < 2 * count; i++)
        values[i] = (real)field[sites_in_half(i / 2, i % 2, count)];
    apply_operator(op, values, 2, APPLY_ALL, jets);
    free(values);
    return jets;
}

static int order_of_term(int term) {
    return (term > JET_VALUE) + (term > JET_2);
}

/* The largest error of the value, the slopes and the second derivatives, at the sample and the data
 * sites. */
static void measure_errors(int data, double errors[2][3]) {
    Operator op = build_operator((OperatorKey){data, 2 * data + 1, 5}, OPERATOR_DENSE);
    Vec *sites[2] = {sites_spiral(op.key.sample), sites_spiral(data)};
    double *field = NEW(double, data);
    for (int i = 0; i < data; i++)
        field[i] = exponential(sites[1][i]).term[JET_VALUE];
    real *jets = differentiate(&op, field);
    for (int row = 0; row < operator_rows(&op); row++) {
        const int block = row / BLOCK_ROWS, term = row % BLOCK_ROWS / BLOCK,
                  at_data = block >= op.layout.first_data_block;
        const int site = op.layout.site[block * BLOCK + row % BLOCK];
        double *error = &errors[at_data][order_of_term(term)];
        if (site != NO_SITE)
            *error = worse(*error, fabs(jets[row] - exponential(sites[at_data][site]).term[term]));
    }
    void *arrays[] = {sites[0], sites[1], field, jets};
    for (int a = 0; a < LENGTH(arrays); a++)
        free(arrays[a]);
    operator_free(&op);
}

/* r^7 gives eighth order in the spacing, and one less for each derivative. */
static void operator_orders(void) {
    double coarse[2][3] = {{0}}, fine[2][3] = {{0}};
    measure_errors(150, coarse);
    measure_errors(600, fine);
    for (int derivative = 0; derivative < 3; derivative++)
        CHECK_BETWEEN(log2(coarse[0][derivative] / fine[0][derivative]), 7.5 - derivative, 12);
    for (int derivative = 1; derivative < 3; derivative++)
        CHECK_BETWEEN(log2(coarse[1][derivative] / fine[1][derivative]), 7.5 - derivative, 12);
    CHECK_BELOW(fine[1][0], 1e-9);
}

/* Against the plain product with the dense matrix, for each term. */
static void compare_with_dense(const Operator *op, const double *field, const real *jets,
                               double tolerance) {
    double wrong[JET_TERMS] = {0}, whole[JET_TERMS] = {0};
    for (int64_t row = 0; row < operator_rows(op); row++) {
        const double exact = cblas_ddot(op->key.data, op->dense + row * op->key.data, 1, field, 1);
        wrong[row % BLOCK_ROWS / BLOCK] += square(jets[row] - exact);
        whole[row % BLOCK_ROWS / BLOCK] += square(exact);
    }
    for (int term = 0; term < JET_TERMS; term++)
        CHECK_BELOW(sqrt(wrong[term] / whole[term]), tolerance);
}

/* Smooth fields would hide the error that matters, so this is white noise. */
static void compressed_is_faithful(void) {
    const OperatorKey keys[] = {{1200, 2400, 5}, {301, 301, 0}};
    for (int k = 0; k < LENGTH(keys); k++) {
        Operator op = build_operator(keys[k], OPERATOR_DENSE), compressed = op;
        compressed.dense = NULL;
        Random random = random_start(1, "noise");
        double *field = NEW(double, op.key.data);
        for (int i = 0; i < op.key.data; i++)
            field[i] = random_between(&random, -1, 1);
        real *jets = differentiate(&compressed, field);
        compare_with_dense(&op, field, jets, 2e-3);
        free(jets);
        free(field);
        operator_free(&op);
    }
}

static void local_suits_smooth_fields(void) {
    Operator op = build_operator((OperatorKey){800, 1600, 5}, OPERATOR_DENSE);
    Vec *sites = sites_spiral(op.key.data);
    double *field = NEW(double, op.key.data);
    real *jets = NEW(real, operator_rows(&op));
    for (int i = 0; i < op.key.data; i++)
        field[i] = exponential(sites[i]).term[JET_VALUE];
    const int64_t width = op.local.width;
    for (int64_t row = 0; row < operator_rows(&op); row++) {
        const float *weights = op.local.weights + (row - row % TILE_ROWS) * width + row % TILE_ROWS;
        const int *stencil = op.local.stencil + row / BLOCK_ROWS * width;
        for (int64_t k = 0; k < width; k++)
            jets[row] += (real)(weights[k * TILE_ROWS] * field[stencil[k]]);
    }
    compare_with_dense(&op, field, jets, 1e-3);
    FREE_ALL(sites, field, jets);
    operator_free(&op);
}

/* The jet of that exponential in the stereographic plane of an edge, where the sphere is
 * pole + s along + t across - (s^2 + t^2) pole / 2 to second order. */
static void exponential_on_edge(Vec from, Vec to, double terms[STENCIL_TERMS]) {
    const Vec pole = vec_unit(vec_add(from, to)), along = vec_unit(vec_sub(to, from));
    const double p = vec_dot(DIRECTION, pole), a = vec_dot(DIRECTION, along),
                 b = vec_dot(DIRECTION, vec_cross(pole, along));
    const double factors[STENCIL_TERMS] = {a, b, a * a - p, a * b, b * b - p};
    for (int t = 0; t < STENCIL_TERMS; t++)
        terms[t] = exp(p) * factors[t];
}

/* The root mean square over the edges, for each term. */
static void measure_stencils(int count, double errors[STENCIL_TERMS]) {
    Stencils stencils = stencils_build(count);
    const Vec *sites = sites_places(count);
    CLEAR(errors, STENCIL_TERMS);
    for (int64_t e = 0; e < stencils.count; e++) {
        const int *ends = sites_edges(count).ends[e];
        double left[STENCIL_TERMS];
        exponential_on_edge(sites[ends[0]], sites[ends[1]], left);
        for (int t = 0; t < STENCIL_TERMS; t++) {
            for (int64_t k = e * STENCIL_WIDTH; k < (e + 1) * STENCIL_WIDTH; k++)
                left[t] -= stencils.weight[k * STENCIL_TERMS + t] *
                           exp(vec_dot(DIRECTION, sites[stencils.site[k]]));
            errors[t] = hypot(errors[t], left[t] / sqrt(stencils.count));
        }
    }
    stencils_free(&stencils);
}

/* Cubics give fourth order in the spacing, and one less for each derivative. */
static void stencil_orders(void) {
    double coarse[STENCIL_TERMS], fine[STENCIL_TERMS];
    measure_stencils(500, coarse);
    measure_stencils(2000, fine);
    for (int t = 0; t < STENCIL_TERMS; t++)
        CHECK_BETWEEN(log2(coarse[t] / fine[t]), t < 2 ? 2.8 : 1.8, 5);
}

int main(int argc, char **argv) {
    static const Case cases[] = {{"spiral", spiral},
                                 {"triangles", triangles},
                                 {"harmonics", harmonics},
                                 {"quadrature_order", quadrature_order},
                                 {"operator_orders", operator_orders},
                                 {"stencil_orders", stencil_orders},
                                 {"compressed_is_faithful", compressed_is_faithful},
                                 {"local_suits_smooth_fields", local_suits_smooth_fields}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
