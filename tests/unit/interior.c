/* The resistance of a cell's interior, against exact Stokes flows. */
#include "membrane/interior.h"
#include "check.h"
#include "shell.h"

typedef enum { POTENTIAL, TWISTING, PRESSED, FAMILIES } Family;

/* One of Lamb's solutions, from a solid harmonic of a degree. */
typedef struct {
    Family family;
    int n;
} Flow;

/* The real part of (a . x + i b . x)^n, for two perpendicular unit vectors. */
static double harmonic(int n, Vec x, Vec *gradient) {
    const Vec a = vec_unit(vec(1, 2, -1)), b = vec_perpendicular(a);
    const double r = hypot(vec_dot(a, x), vec_dot(b, x)),
                 angle = atan2(vec_dot(b, x), vec_dot(a, x));
    *gradient = vec_scale(n * pow(r, n - 1),
                          vec_step(vec_scale(cos((n - 1) * angle), a), -sin((n - 1) * angle), b));
    return pow(r, n) * cos(n * angle);
}

static Vec velocity_of(Flow flow, Vec x) {
    Vec gradient;
    const double h = harmonic(flow.n, x, &gradient);
    return flow.family == POTENTIAL ? gradient
           : flow.family == TWISTING
               ? vec_cross(x, gradient)
               : vec_step(vec_scale((flow.n + 3) * vec_dot(x, x), gradient), -2 * flow.n * h, x);
}

/* (grad u + grad u' - p) . area, by differences. */
static Vec force_of(Flow flow, Vec x, Vec area) {
    const double step = 1e-4;
    Vec gradient;
    const double pressure = flow.family == PRESSED ? 2 * (flow.n + 1) * (2 * flow.n + 3) *
                                                         harmonic(flow.n, x, &gradient)
                                                   : 0;
    Vec force = vec_scale(-pressure, area);
    for (int a = 0; a < 3; a++) {
        Vec along = vec(0, 0, 0);
        along.at[a] = step;
        const Vec slope = vec_scale(0.5 / step, vec_sub(velocity_of(flow, vec_add(x, along)),
                                                        velocity_of(flow, vec_sub(x, along))));
        force = vec_step(force, area.at[a], slope);
        force.at[a] += vec_dot(slope, area);
    }
    return force;
}

static void take_twist(const Shell *s, Quad *velocity) {
    const Twist twist = site_mesh_fit(&s->mesh, velocity);
    for (int i = 0; i < s->count; i++)
        velocity[i] -=
            quad_of(vec_add(twist.velocity,
                            vec_cross(twist.spin, vec_sub(quad_vec(s->point[i]), s->mesh.centre))),
                    0);
}

static double error_of(Interior *interior, const Shell *s, Flow flow) {
    Quad velocity[ROOM] = {{0}}, force[ROOM], exact[ROOM];
    for (int i = 0; i < s->count; i++) {
        const Vec x = quad_vec(s->point[i]);
        velocity[i] = quad_of(velocity_of(flow, x), 0);
        exact[i] =
            quad_of(force_of(flow, x, vec_scale(s->normal[i][3], quad_vec(s->normal[i]))), 0);
    }
    take_twist(s, velocity);
    CHECK(interior_resistance(interior, &s->mesh, velocity, force));
    for (int i = 0; i < s->count; i++)
        force[i] -= exact[i];
    return sqrt(shell_dot(s, force, force) / shell_dot(s, exact, exact));
}

/* Every flow of up to the degree, whose error is that of the quadrature alone. */
static void check_flows(Cell cell, double deformation, int degree, double tolerance) {
    Interior *interior = interior_new(degree);
    Shell *coarse = shell_new(cell, 601, deformation), *fine = shell_new(cell, 2404, deformation);
    for (Family family = POTENTIAL; family < FAMILIES; family++)
        for (int n = family == PRESSED ? 1 : 2; n <= degree + 1 - (int)family; n++) {
            const double error = error_of(interior, fine, (Flow){family, n});
            CHECK_BELOW(error, tolerance);
            CHECK_BETWEEN(log2(error_of(interior, coarse, (Flow){family, n}) / error), 1.7, 4);
        }
    shell_free(coarse);
    shell_free(fine);
    interior_free(interior);
}

static void sphere_has_lambs_tractions(void) {
    const int sites[] = {400, 2000, 5000};
    for (int k = 0; k < LENGTH(sites); k++)
        check_flows((Cell){KIND_SPHERE}, 0, interior_degree(sites[k]), 0.03);
}

static void any_shape_has_lambs_tractions(void) {
    check_flows((Cell){KIND_RBC}, 0.1, 5, 0.05);
}

static void resistance_is_symmetric_and_positive(void) {
    Shell *s = shell_new((Cell){KIND_RBC}, 401, 0.1);
    Interior *interior = interior_new(interior_degree(s->count));
    Quad velocity[2][ROOM] = {{{0}}}, force[2][ROOM];
    for (int k = 0; k < 2; k++) {
        shell_noise(s, k, velocity[k]);
        take_twist(s, velocity[k]);
        CHECK(interior_resistance(interior, &s->mesh, velocity[k], force[k]));
        CHECK(shell_dot(s, force[k], velocity[k]) > 0);
    }
    CHECK_NEAR(shell_dot(s, force[0], velocity[1]), shell_dot(s, force[1], velocity[0]),
               BY_PRECISION(1e-5, 1e-10) * shell_dot(s, force[0], velocity[0]));

    /* Turned inside out. */
    shell_swell(s, -1);
    CHECK(!interior_resistance(interior, &s->mesh, velocity[0], force[0]));
    CHECK(shell_dot(s, force[0], force[0]) == 0);
    interior_free(interior);
    shell_free(s);
}

int main(int argc, char **argv) {
    static const Case cases[] = {
        {"sphere_has_lambs_tractions", sphere_has_lambs_tractions},
        {"any_shape_has_lambs_tractions", any_shape_has_lambs_tractions},
        {"resistance_is_symmetric_and_positive", resistance_is_symmetric_and_positive}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
