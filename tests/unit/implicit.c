/* A membrane's implicit solve, and its viscous stress. */
#include "check.h"
#include "forces/membranes.h"
#include "membrane/viscous.h"
#include "plain_step.h"

enum { SITES = 101 };

static const Cell MATERIALS[] = {
    {KIND_RBC, LAW_SKALAK, .shear_modulus = 1, .bulk_modulus = 100, .bending_modulus = 0.3,
     .membrane_viscosity = 2},
    {KIND_PLATELET, LAW_NEO_HOOKEAN, .shear_modulus = 1, .bulk_modulus = 10,
     .bending_modulus = 0.1},
    {KIND_SPHERE, LAW_RUBBER, .shear_modulus = 1},
};

typedef struct {
    Shell *shell;
    ImplicitWork *work;
    Implicit problem;
    real tension[ROOM], viscosity[ROOM], coupling[ROOM], next_tension[ROOM];
    Quad target[ROOM], known[ROOM], force[ROOM], y[ROOM];
} Rig;

/* With nothing to move it. The viscosity differs from site to site. */
static Rig *rig_new(Cell cell, int count, double deformation) {
    Rig *r = NEW(Rig, 1);
    Shell *s = r->shell = shell_new(cell, count, deformation);
    r->work = implicit_work_new(count);
    r->problem = (Implicit){&s->mesh,
                            s->rest,
                            &s->moduli,
                            .dt = 0.5,
                            .drag = 0.8,
                            .smoothing = 2,
                            .spacing = 1,
                            .tension = r->tension,
                            .viscosity = r->viscosity,
                            .target = r->target,
                            .known = r->known,
                            .force = r->force};
    for (int i = 0; i < count; i++)
        r->viscosity[i] = (real)(cell.membrane_viscosity * (1 + 0.5 * sin(i)));
    return r;
}

static void rig_free(Rig *r) {
    implicit_work_free(r->work);
    shell_free(r->shell);
    free(r);
}

/* Each solve leaves at most a fifth of the residual. */
static void solve(Rig *r, int times) {
    for (int k = 0; k < times; k++)
        CHECK(implicit_solve(r->work, &r->problem, r->y) >= 0);
    for (int i = 0; i < ROOM; i++)
        r->next_tension[i] = r->y[i][3];
}

static void to_vecs(const Shell *s, const Quad *quads, Vec *vecs) {
    for (int i = 0; i < s->count; i++)
        vecs[i] = quad_vec(quads[i]);
}

/* A flow, a force and tensions of both signs. */
static void load(Rig *r) {
    const Shell *s = r->shell;
    shell_noise(s, 1, r->known);
    for (int i = 0; i < s->count; i++) {
        r->target[i] = quad_of(wave(s->position[i], 2 / s->cell.radius), 0);
        r->tension[i] = (real)cos(3 * i);
        r->coupling[i] = (real)(0.6 + 0.4 * sin(2 * i));
    }
}

/* The norm of the gradient of the plain function as a traction, less any pressure that is allowed.
 * Differences of a quadratic are exact. */
static double plain_residual(const PlainStep *plain, const Quad *solution) {
    const Shell *s = plain->shell;
    Vec y[ROOM], gradient[ROOM];
    double tension[ROOM], pressed = 0, unit = 0, sum = 0;
    to_vecs(s, solution, y);
    for (int i = 0; i < s->count; i++) {
        const Vec own = y[i];
        for (int a = 0; a < 3; a++) {
            y[i].at[a] = own.at[a] + 0.5;
            gradient[i].at[a] = plain_step_value(plain, y, tension);
            y[i].at[a] = own.at[a] - 0.5;
            gradient[i].at[a] -= plain_step_value(plain, y, tension);
            y[i] = own;
        }
        pressed += vec_dot(gradient[i], plain->outward[i]) / plain->area[i];
        unit += vec_dot(plain->outward[i], plain->outward[i]) / plain->area[i];
    }
    const double pressure = plain->problem->keeps_volume ? pressed / unit : 0;
    for (int i = 0; i < s->count; i++)
        sum +=
            square(vec_norm(vec_step(gradient[i], -pressure, plain->outward[i]))) / plain->area[i];
    return sqrt(sum);
}

static double flow_traction(const Rig *r) {
    double sum = 0;
    for (int i = 0; i < r->shell->count; i++)
        sum += r->shell->point[i][3] * square(vec_norm(quad_vec(r->target[i])));
    return r->problem.drag * sqrt(sum);
}

/* One solve leaves a hundredth of the flow's traction, and more of them leave only rounding. */
static void solve_finds_the_plain_solution(void) {
    for (int trial = 0; trial < 2 * LENGTH(MATERIALS); trial++) {
        Rig *r = rig_new(MATERIALS[trial / 2], SITES, 0.1);
        load(r);
        r->problem.keeps_volume = trial % 2;
        r->problem.coupling = trial % 4 > 1 ? r->coupling : NULL;
        PlainStep *plain = plain_step_new(r->shell, &r->problem);
        solve(r, 1);
        CHECK_BELOW(plain_residual(plain, r->y) / flow_traction(r), 0.01);
        solve(r, 12);
        CHECK_BELOW(plain_residual(plain, r->y) / flow_traction(r), BY_PRECISION(5e-4, 1e-9));
        free(plain);
        rig_free(r);
    }
}

/* Both hold after one solve, however far it is from converged. */
static void solve_keeps_volume_and_sets_tension(void) {
    for (int c = 0; c < LENGTH(MATERIALS); c++) {
        Rig *r = rig_new(MATERIALS[c], SITES, 0.1);
        load(r);
        r->problem.keeps_volume = true;
        r->problem.volume_rate = 1.5;
        shell_noise(r->shell, 2, r->y);
        solve(r, 1);
        PlainStep *plain = plain_step_new(r->shell, &r->problem);
        Vec y[ROOM];
        double tension[ROOM] = {0}, volume_rate = 0;
        to_vecs(r->shell, r->y, y);
        plain_step_value(plain, y, tension);
        for (int i = 0; i < SITES; i++) {
            volume_rate += vec_dot(plain->outward[i], y[i]);
            CHECK_NEAR(r->next_tension[i], tension[i],
                       BY_PRECISION(1e-5, 1e-13) * MATERIALS[c].bulk_modulus);
        }
        CHECK_NEAR(volume_rate, r->problem.volume_rate, BY_PRECISION(1e-4, 1e-12));
        free(plain);
        rig_free(r);
    }
}

/* A force does as much work on the motion that another makes as that one does on its own. */
static void solve_is_symmetric(void) {
    for (int c = 0; c < LENGTH(MATERIALS); c++) {
        Rig *r = rig_new(MATERIALS[c], SITES, 0.1);
        Quad force[3][SITES] = {{{0}}}, y[3][SITES];
        r->problem.keeps_volume = true;
        for (int k = 0; k < 3; k++) {
            if (k > 0)
                shell_noise(r->shell, k, force[k]);
            COPY(r->known, force[k], SITES);
            solve(r, 16);
            for (int i = 0; i < SITES; i++)
                y[k][i] = k > 0 ? r->y[i] - y[0][i] : r->y[i];
        }
        const double own = shell_dot(r->shell, force[1], y[1]);
        CHECK(own > 0);
        CHECK_NEAR(shell_dot(r->shell, force[1], y[2]), shell_dot(r->shell, force[2], y[1]),
                   BY_PRECISION(1e-5, 1e-10) * own);
        rig_free(r);
    }
}

/* From the stress-free shape, a small step's drag is balanced by the true force of its end. */
static void solve_is_backward_euler(void) {
    const Cell cells[] = {{KIND_SPHERE, LAW_SKALAK, .shear_modulus = 1, .bulk_modulus = 20},
                          {KIND_SPHERE, LAW_NEO_HOOKEAN, .shear_modulus = 1, .bulk_modulus = 2},
                          {KIND_SPHERE, LAW_RUBBER, .shear_modulus = 1}};
    for (int c = 0; c < LENGTH(cells); c++) {
        Rig *r = rig_new(cells[c], 600, 0);
        Shell *s = r->shell;
        r->problem.smoothing = 0;
        for (int i = 0; i < s->count; i++)
            r->target[i] = quad_of(vec_scale(1e-3, wave(s->position[i], 0.5)), 0);
        solve(r, 4);
        Quad drag[ROOM], force[ROOM] = {{0}};
        for (int i = 0; i < s->count; i++) {
            drag[i] = (real)r->problem.drag * s->point[i][3] * (r->y[i] - r->target[i]);
            s->position[i] = vec_step(s->position[i], r->problem.dt, quad_vec(r->y[i]));
        }
        site_mesh_update(&s->mesh, s->position);
        shell_add_forces(s, 0, force);
        CHECK_NEAR(shell_dot(s, drag, r->y) / shell_dot(s, force, r->y), 1, 0.01);
        rig_free(r);
    }
}

/* The force of the viscous stress of y, and 2 D:D at each site. */
static void viscous_force(Rig *r, double *rates) {
    const Shell *s = r->shell;
    Quad points[ROOM];
    double along_edges[3 * ROOM];
    COPY(points, s->point, ROOM);
    for (int i = 0; i < s->count; i++)
        points[i][3] = r->viscosity[i];
    viscous_stress(s->mesh.rings, points, r->y, along_edges, rates);
    for (int i = 0; i < s->count; i++)
        points[i][3] = 0;
    CLEAR(r->force, ROOM);
    elastic_add_tensions(s->mesh.rings, points, along_edges, r->force);
}

static void viscous_stress_dissipates(void) {
    Rig *r = rig_new(MATERIALS[0], SITES, 0.1);
    const Shell *s = r->shell;
    Vec y[ROOM];
    double rates[ROOM], plain_rates[ROOM] = {0}, power = 0;
    shell_noise(s, 1, r->y);
    to_vecs(s, r->y, y);
    viscous_force(r, rates);
    for (int t = 0; t < sites_triangle_count(SITES); t++) {
        const Flat flat = flat_of(s, s->position, t);
        const double integral = 2 * flat.area * flat_strain_rate2(&flat, y);
        power += flat_mean(&flat, r->viscosity) * integral;
        for (int k = 0; k < 3; k++)
            plain_rates[flat.corner[k]] += integral / (3 * s->point[flat.corner[k]][3]);
    }
    CHECK_NEAR(-shell_dot(s, r->force, r->y) / power, 1, BY_PRECISION(1e-5, 1e-12));
    CHECK_BELOW(shell_imbalance(s, r->force), BY_PRECISION(1e-6, 1e-14));
    for (int i = 0; i < SITES; i++)
        CHECK_NEAR(rates[i] / plain_rates[i], 1, BY_PRECISION(1e-4, 1e-11));
    rig_free(r);
}

/* Swelling at a rate a has 2 D:D = 4 a^2. */
static void rigid_motion_has_no_viscous_stress(void) {
    Rig *r = rig_new(MATERIALS[0], SITES, 0.1);
    const Shell *s = r->shell;
    double rates[ROOM], size[2];
    for (int swells = 0; swells < 2; swells++) {
        for (int i = 0; i < SITES; i++)
            r->y[i] = quad_of(
                vec_step(vec_add(vec(1, 2, 3), vec_cross(vec(0.3, 0.2, -0.4), s->position[i])),
                         0.3 * swells, s->position[i]),
                0);
        viscous_force(r, rates);
        size[swells] = sqrt(shell_dot(s, r->force, r->force));
        for (int i = 0; i < SITES; i++)
            CHECK_NEAR(rates[i], 4 * square(0.3 * swells), BY_PRECISION(1e-5, 1e-13));
    }
    CHECK_BELOW(size[0] / size[1], BY_PRECISION(1e-5, 1e-13));
    rig_free(r);
}

/* The tensions along the edges that one step leaves, after one with this 2 D:D. Free them. */
static double *edge_tensions_after(Cell cell, double rate2) {
    Shell *s = shell_new(cell, SITES, 0.1);
    const Problem problem = {{{40, 40, 40}, 0.5, 1, 1, 1.2}, 1, SITES, &s->cell};
    State state = {0};
    state_resize(&state, problem_counts(&problem));
    Vec velocity[SITES];
    for (int i = 0; i < SITES; i++) {
        velocity[i] = vec_scale(0.01, wave(s->position[i], 0.5));
        state.strain_rate[i] = rate2;
    }
    Cells cells = cells_new(&problem, NULL, (SiteArrays){s->position, velocity, s->position});
    OperatorCache *cache = operator_cache_open();
    Membranes membranes = membranes_open(&cells, &state, &(Method){0}, NULL, cache, NULL);
    cells_update_meshes(&cells, s->position);
    membranes_find_forces(&membranes);
    membranes_balance_pressure(&membranes);
    membranes_follow_fluid(&membranes, 1);
    membranes_move(&membranes, 1);
    double *tensions = NEW(double, sites_edge_count(SITES));
    COPY(tensions, (const double *)state.edge_tension, sites_edge_count(SITES));
    membranes_close(&membranes);
    operator_cache_close(cache);
    cells_free(&cells);
    state_free(&state);
    shell_free(s);
    return tensions;
}

/* With 2 D:D at 15 times the square of the rate, an index of a half leaves 16^(-1/4) of it. */
static void thinning_is_carreau(void) {
    const Cell thinning = {KIND_RBC, .membrane_viscosity = 8, .flow_index = 0.5,
                           .thinning_rate = 0.002, .viscosity_ratio = 1},
               steady = {KIND_RBC, .membrane_viscosity = 4, .flow_index = 1, .viscosity_ratio = 1};
    double *thinned = edge_tensions_after(thinning, 15 * square(0.002)),
           *expected = edge_tensions_after(steady, 0);
    const double size = cblas_dnrm2(sites_edge_count(SITES), expected, 1);
    for (int e = 0; e < sites_edge_count(SITES); e++)
        CHECK_NEAR((thinned[e] - expected[e]) / size, 0, BY_PRECISION(1e-5, 1e-12));
    FREE_ALL(thinned, expected);
}

int main(int argc, char **argv) {
    static const Case cases[] = {
        {"solve_finds_the_plain_solution", solve_finds_the_plain_solution},
        {"solve_keeps_volume_and_sets_tension", solve_keeps_volume_and_sets_tension},
        {"solve_is_symmetric", solve_is_symmetric},
        {"solve_is_backward_euler", solve_is_backward_euler},
        {"thinning_is_carreau", thinning_is_carreau},
        {"viscous_stress_dissipates", viscous_stress_dissipates},
        {"rigid_motion_has_no_viscous_stress", rigid_motion_has_no_viscous_stress}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
