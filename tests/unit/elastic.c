/* The discrete elastic energy and its force, against a plain sum and against spheres. */
#include "check.h"
#include "shell.h"

enum { SITES = 301 };

/* The last has a stress-free form of its own. */
static const Cell MATERIALS[] = {
    {KIND_RBC, LAW_SKALAK, .shear_modulus = 1, .bulk_modulus = 2},
    {KIND_RBC, LAW_SKALAK, .shear_modulus = 1, .bulk_modulus = 100},
    {KIND_RBC, LAW_SKALAK, .bulk_modulus = 1},
    {KIND_PLATELET, LAW_NEO_HOOKEAN, .shear_modulus = 1},
    {KIND_PLATELET, LAW_NEO_HOOKEAN, .shear_modulus = 1, .bulk_modulus = 10},
    {KIND_SPHERE, LAW_RUBBER, .shear_modulus = 1},
    {KIND_RBC, .bending_modulus = 1},
    {KIND_PLATELET, .bending_modulus = 1},
    {KIND_RBC, LAW_SKALAK, .shear_modulus = 1, .bulk_modulus = 10, .bending_modulus = 0.1},
};

static const CustomShape *oblate_form(void) {
    const double thickness = 0.6, eccentricity = sqrt(1 - square(thickness));
    Vec points[SITES];
    for (int i = 0; i < SITES; i++)
        points[i] = matrix_apply(matrix_diagonal(vec(1, thickness, 1)), sites_places(SITES)[i]);
    return custom_shape_intern((CustomShape){
        SHAPE_OBLATE, SITES,
        .area = 2 * M_PI * (1 + square(thickness) * atanh(eccentricity) / eccentricity),
        .volume = 4 * M_PI / 3 * thickness, .points = points});
}

static Shell *shell_of(int material, double deformation) {
    Cell cell = MATERIALS[material];
    cell.stress_free = material == LENGTH(MATERIALS) - 1 ? oblate_form() : NULL;
    return shell_new(cell, SITES, deformation);
}

/* The two fundamental forms at an edge's midpoint, in its stencil's own plane. */
typedef struct {
    double metric[3], bend[3], determinant;
} Forms;

static Forms forms_at(const Stencils *stencils, int64_t edge, const Vec *points) {
    Vec d[STENCIL_TERMS] = {{{0}}};
    for (int64_t k = edge * STENCIL_WIDTH; k < (edge + 1) * STENCIL_WIDTH; k++)
        for (int t = 0; t < STENCIL_TERMS; t++)
            d[t] =
                vec_step(d[t], stencils->weight[k * STENCIL_TERMS + t], points[stencils->site[k]]);
    const Vec across = vec_cross(d[0], d[1]), n = vec_unit(across);
    return (Forms){{vec_dot(d[0], d[0]), vec_dot(d[0], d[1]), vec_dot(d[1], d[1])},
                   {vec_dot(n, d[2]), vec_dot(n, d[3]), vec_dot(n, d[4])},
                   vec_dot(across, across)};
}

static double trace_in(const Forms *forms, const double t[3]) {
    const double *g = forms->metric;
    return (g[2] * t[0] - 2 * g[1] * t[1] + g[0] * t[2]) / forms->determinant;
}

/* The formula of membrane/elastic.h. */
static ElasticSums plain_midpoints(const Shell *s, const Vec *points) {
    const Moduli *m = &s->moduli;
    ElasticSums sums = {0};
    for (int e = 0; e < s->stencils.count; e++) {
        const Forms rest = forms_at(&s->stencils, e, s->stress_free),
                    now = forms_at(&s->stencils, e, points);
        const int *ends = sites_edges(s->count).ends[e];
        const double area = s->rest->midpoints[e / LANES].area[e % LANES],
                     T = trace_in(&rest, now.metric), J = sqrt(now.determinant / rest.determinant),
                     preferred = s->cell.kind == KIND_PLATELET ? trace_in(&rest, rest.bend) / 2 : 0,
                     length = vec_distance(s->stress_free[ends[0]], s->stress_free[ends[1]]);
        sums.energy +=
            area *
            (plain_law(s->cell.law, s->cell.shear_modulus, m->midpoint_bulk, T, J) +
             m->barrier * pow(fmax(1 - J, 0), 3) / J +
             2 * s->cell.bending_modulus * square(trace_in(&now, now.bend) / 2 - preferred) * J);
        sums.bulge -= area * J * square(length) / 8 * now.bend[0] / rest.metric[0];
    }
    return sums;
}

static double plain_energy(const Shell *s, const Vec *points, double pressure) {
    const ElasticSums sums = plain_midpoints(s, points);
    double rest[ROOM], now[ROOM], energy = sums.energy - pressure * sums.bulge;
    plain_areas(s->stress_free, s->count, rest);
    plain_areas(points, s->count, now);
    for (int i = 0; i < s->count; i++)
        energy +=
            rest[i] * plain_law(s->cell.law, 0, s->cell.bulk_modulus - s->moduli.midpoint_bulk, 2,
                                now[i] / rest[i]);
    return energy;
}

static void energy_is_the_plain_sum(void) {
    for (int c = 0; c < LENGTH(MATERIALS); c++) {
        Shell *s = shell_of(c, 0.15);
        Quad force[ROOM] = {{0}};
        const ElasticSums sums = shell_add_forces(s, 0, force),
                          plain = plain_midpoints(s, s->position);
        CHECK_NEAR(sums.energy, plain.energy, BY_PRECISION(1e-5, 1e-11) * plain.energy);
        CHECK_NEAR(sums.bulge / plain.bulge, 1, BY_PRECISION(1e-5, 1e-11));
        shell_free(s);
    }
}

static double slope_along(const Shell *s, const Quad *direction, double pressure) {
    const double step = 1e-5;
    double energy[2];
    for (int side = 0; side < 2; side++) {
        Vec moved[ROOM];
        for (int i = 0; i < s->count; i++)
            moved[i] = vec_step(s->position[i], side ? -step : step, quad_vec(direction[i]));
        energy[side] = plain_energy(s, moved, pressure);
    }
    return (energy[0] - energy[1]) / (2 * step);
}

/* Along white noise, an error at any one site shows. */
static void force_is_minus_gradient(void) {
    for (int trial = 0; trial < 2 * LENGTH(MATERIALS); trial++) {
        Shell *s = shell_of(trial / 2, 0.15);
        const double pressure = trial % 2 ? 3 : 0;
        Quad force[ROOM] = {{0}}, direction[ROOM];
        shell_add_forces(s, pressure, force);
        for (int seed = 0; seed < 3; seed++) {
            shell_noise(s, seed, direction);
            CHECK_NEAR(-shell_dot(s, force, direction), slope_along(s, direction, pressure),
                       BY_PRECISION(2e-4, 2e-6) * sqrt(shell_dot(s, force, force)));
        }
        shell_free(s);
    }
}

static void no_net_force_or_torque(void) {
    for (int c = 0; c < LENGTH(MATERIALS); c++) {
        Shell *s = shell_of(c, 0.15);
        Quad force[ROOM] = {{0}};
        shell_add_forces(s, 0.1, force);
        CHECK_BELOW(shell_imbalance(s, force), BY_PRECISION(2e-6, 1e-13));
        shell_free(s);
    }
}

/* Wherever it is, and however it is turned. A red cell would rather be flat, so it does not bend.
 */
static void stress_free_shape_has_no_force(void) {
    const Matrix turn = matrix_rotation(vec_unit(vec(1, 2, -1)), 2);
    for (int c = 0; c < LENGTH(MATERIALS); c++) {
        Shell *s = shell_of(c, 0.15);
        Quad deformed[ROOM] = {{0}}, force[ROOM] = {{0}};
        shell_add_forces(s, 0, deformed);
        s->moduli.bending *= s->cell.kind == KIND_PLATELET;
        for (int i = 0; i < s->count; i++)
            s->position[i] = vec_add(matrix_apply(turn, s->stress_free[i]), vec(1000, -30, 7));
        site_mesh_update(&s->mesh, s->position);
        shell_add_forces(s, 0, force);
        CHECK_BELOW(sqrt(shell_dot(s, force, force) / shell_dot(s, deformed, deformed)),
                    BY_PRECISION(5e-4, 1e-9));
        shell_free(s);
    }
}

/* The errors of a swollen sphere: of its pressure against Laplace's 2 tau / R, as the work of
 * swelling over the volume gained; and the largest of the sites' tensions. */
static void swell_sphere(Cell cell, int count, double errors[2]) {
    const double stretch = 1.1, J = square(stretch), step = 1e-5;
    Shell *s = shell_new(cell, count, 0);
    shell_swell(s, stretch);
    const double E = cell.shear_modulus, G = cell.bulk_modulus,
                 tension = (plain_law(cell.law, E, G, 2 * (J + step), J + step) -
                            plain_law(cell.law, E, G, 2 * (J - step), J - step)) /
                           (2 * step);
    Quad force[ROOM] = {{0}};
    const double volume = shell_add_forces(s, 0, force).bulge + s->mesh.volume,
                 pressure = -shell_dot(s, force, s->point) / (3 * volume),
                 at_sites = elastic_at_sites(&s->moduli, lanes_of(J)).tension[0];
    errors[0] = fabs(pressure * stretch * s->cell.radius / (2 * tension) - 1);
    errors[1] = 0;
    double tensions[ROOM];
    elastic_principal_tensions(s->rest, &s->moduli, s->point, tensions);
    for (int i = 0; i < count; i++)
        errors[1] = worse(errors[1], fabs((tensions[i] + at_sites) / tension - 1));
    shell_free(s);
}

static void sphere_has_laplaces_pressure(void) {
    const Cell cells[] = {{KIND_SPHERE, LAW_SKALAK, .shear_modulus = 1, .bulk_modulus = 1},
                          {KIND_SPHERE, LAW_SKALAK, .shear_modulus = 1, .bulk_modulus = 100},
                          {KIND_SPHERE, LAW_NEO_HOOKEAN, .shear_modulus = 1, .bulk_modulus = 10},
                          {KIND_SPHERE, LAW_RUBBER, .shear_modulus = 1}};
    for (int c = 0; c < LENGTH(cells); c++) {
        double coarse[2], fine[2];
        swell_sphere(cells[c], 150, coarse);
        swell_sphere(cells[c], 600, fine);
        CHECK_BELOW(fine[0], 0.01);
        CHECK_BETWEEN(log2(coarse[0] / fine[0]), 1.8, 6);
        CHECK_BELOW(fine[1], 2e-3);
    }
}

/* The errors of the energies of a sphere that is drawn out to a spheroid: of rubber, and of
 * bending. With the height u on the unit sphere, the meridian is stretched by sqrt(u^2 + c^2 (1 -
 * u^2)), and the parallels keep their lengths. */
static void draw_sphere(int count, double errors[2]) {
    enum { STEPS = 4000 };
    const double c = 1.5;
    Shell *s = shell_new((Cell){KIND_SPHERE}, count, 0);
    double exact[2] = {0};
    for (int k = 0; k < STEPS; k++) {
        const double u = (k + 0.5) / STEPS, J = sqrt(u * u + c * c * (1 - u * u)),
                     mean = (c / J + c / pow(J, 3)) / 2;
        exact[0] +=
            4 * M_PI * square(s->cell.radius) / STEPS * plain_law(LAW_RUBBER, 1, 0, 1 + J * J, J);
        exact[1] += 4 * M_PI / STEPS * 2 * square(mean) * J;
    }
    for (int i = 0; i < count; i++)
        s->position[i].x *= c;
    site_mesh_update(&s->mesh, s->position);
    for (int bends = 0; bends < 2; bends++) {
        Quad force[ROOM] = {{0}};
        s->moduli = (Moduli){LAW_RUBBER, !bends, .bending = bends};
        errors[bends] = fabs(shell_add_forces(s, 0, force).energy / exact[bends] - 1);
    }
    shell_free(s);
}

/* The errors have parts of both signs, so they fall unevenly, under a bound of second order. */
static void energies_of_a_spheroid_converge(void) {
    for (int count = 150; count <= 2400; count *= 4) {
        double errors[2];
        draw_sphere(count, errors);
        CHECK_BELOW(errors[0], 0.02 / count);
        CHECK_BELOW(errors[1], 0.5 / count);
    }
}

int main(int argc, char **argv) {
    static const Case cases[] = {
        {"energy_is_the_plain_sum", energy_is_the_plain_sum},
        {"force_is_minus_gradient", force_is_minus_gradient},
        {"no_net_force_or_torque", no_net_force_or_torque},
        {"stress_free_shape_has_no_force", stress_free_shape_has_no_force},
        {"sphere_has_laplaces_pressure", sphere_has_laplaces_pressure},
        {"energies_of_a_spheroid_converge", energies_of_a_spheroid_converge}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
