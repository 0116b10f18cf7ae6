/* The rigid solver: its parts, and the loads that it finds where Stokes flow has an exact answer.
 */
#include "base/random.h"
#include "in_memory.h"
#include "rigid/gmres.h"

enum { POINTS = 12 };

static const Matrix IDENTITY = {{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};

static void apply_dense(void *context, const Vec *from, Vec *to) {
    const Matrix *blocks = context;
    for (int i = 0; i < POINTS; i++) {
        to[i] = vec_scale(4, from[i]);
        for (int j = 0; j < POINTS; j++)
            to[i] = vec_add(to[i], matrix_apply(blocks[i * POINTS + j], from[j]));
    }
}

/* The matrix is not symmetric. In exact arithmetic GMRES ends within as many iterations as there
 * are unknowns. */
static void gmres_meets_its_goal(void) {
    Random random = random_start(1, "gmres");
    Matrix blocks[POINTS * POINTS];
    double weights[POINTS];
    Vec right[POINTS], x[POINTS], residual[POINTS];
    for (int k = 0; k < POINTS * POINTS; k++)
        blocks[k] = random_rotation(&random);
    for (int i = 0; i < POINTS; i++) {
        weights[i] = random_between(&random, 0.1, 10);
        right[i] = random_direction(&random);
    }
    const LinearSystem system = {POINTS, weights, apply_dense, blocks};
    int before = -1;
    for (int digits = -2; digits <= 10; digits += 4) {
        COPY(x, right, POINTS);
        const int iterations = gmres_solve(&system, x, pow(10, -digits));
        apply_dense(blocks, x, residual);
        double sum = 0;
        for (int i = 0; i < POINTS; i++)
            sum += weights[i] * square(vec_distance(residual[i], right[i]));
        CHECK_BELOW(sqrt(sum), pow(10, -digits));
        CHECK_BETWEEN(iterations, digits < 0 ? 0 : fmax(before, 1), digits < 0 ? 0 : 3 * POINTS);
        before = iterations;
    }
}

/* On a plane, D sin(k x) = (k h)^2 sin(k x). The points go to the ranks in turn, so that each
 * has links to all others. */
static void links_make_a_laplacian(void) {
    enum { SIDE = 48, COUNT = SIDE * SIDE };
    const Domain domain = {{32, 8, 32}, 0.5, 0, 1, 1};
    const double apart = 16.0 / SIDE, k = 2 * M_PI / 16;
    Vec *position = NEW(Vec, COUNT), *normal = NEW(Vec, COUNT);
    double *area = NEW(double, COUNT);
    int *owner = NEW(int, COUNT), *piece = NEW(int, COUNT);
    for (int p = 0; p < COUNT; p++) {
        const div_t at = div(p, SIDE);
        position[p] = vec(at.rem * apart, 1, at.quot * apart);
        normal[p] = vec(0, 1, 0);
        area[p] = square(apart);
        owner[p] = p % ranks_count();
    }
    Links links = links_new(&domain);
    CHECK(links_add_wall(&links, (SurfacePoints){COUNT, position, normal, area}, owner, piece) ==
          1);
    for (int i = 0, p = ranks_this(); p < COUNT; i++, p += ranks_count())
        links_put(&links, i,
                  vec(sin(k * position[p].x), cos(k * (position[p].x - position[p].z)), 1));
    links_share(&links);
    const double expected = square(k * domain.spacing);
    for (int i = 0, p = ranks_this(); p < COUNT; i++, p += ranks_count()) {
        const Vec found = vec_scale(1 / expected, links_laplacian(&links, i));
        CHECK_NEAR(found.x, sin(k * position[p].x), 0.1);
        CHECK_NEAR(found.y, 2 * cos(k * (position[p].x - position[p].z)), 0.2);
        CHECK(found.z == 0);
    }
    links_free(&links);
    FREE_ALL(position, normal, area, owner, piece);
}

static void add_flat_wall(Scene *scene, double height) {
    const Domain *domain = &scene->problem.domain;
    Wall *wall = &scene->problem.wall;
    wall->shape = WALL_FLAT;
    scene_allocate_wall(scene, domain->n[0] * domain->n[2]);
    for (int p = 0; p < wall->count; p++) {
        const div_t at = div(p, domain->n[0]);
        wall->anchor[p] = vec(at.rem * domain->spacing, height, at.quot * domain->spacing);
        wall->normal[p] = vec(0, 1, 0);
        wall->area[p] = square(domain->spacing);
    }
}

/* Under Couette flow the traction is mu U / (H - y). A wall that seemed h / 3 higher, as it does
 * without the filter and the slip, would have 4% more. */
static void flat_wall_has_couettes_traction(void) {
    const Domain domain = {{8, 14, 8}, 0.5, 0, 1, 3, 0.002, .flow_angle = 0.4};
    for (int k = 0; k < 4; k++) {
        const double height = 2.5 + k * domain.spacing / 4;
        Run *run = run_new(domain);
        add_flat_wall(&run->scene, height);
        const Simulation *simulation = run_start(run, 20);
        run_steps(run, 20);
        const Vec expected =
            vec_scale(-domain.viscosity / (7 - height), domain_wall_velocity(&domain, 1));
        for (int p = 0; p < simulation->wall.count; p++)
            CHECK_BELOW(vec_distance(simulation->state.wall_load[p], expected),
                        0.005 * vec_norm(expected));
        run_free(run);
    }
}

/* Hasimoto (1959): in a cubic array with the solid fraction c, a sphere's drag is 6 pi mu a U over
 * 1 - 1.7601 c^(1/3) + c - 1.5593 c^2, where U is the mean over the whole box. */
static void fixed_sphere_has_hasimotos_drag(void) {
    const Domain domain = {{20, 20, 20}, 0.5, 1, 1, 2, .pressure_gradient = 1e-5};
    const double radii[] = {1, 1.5, 2.2}, force = domain.pressure_gradient * 1000;
    for (int k = 0; k < LENGTH(radii); k++) {
        const double a = radii[k], c = 4 * M_PI / 3 * pow(a / 10, 3);
        Run *run = run_new(domain);
        run_add_cell(run, rigid_sphere_of(a, 400, MOTION_FIXED), IDENTITY, vec(0.1 * k, 5.2, 9.7));
        run_start(run, 50);
        run_steps(run, 20);
        Frame frame = run_frame(run);
        double speed = 0;
        for (int y = 0; y < domain.n[1]; y++)
            speed += frame.mean_u[y] / domain.n[1];
        CHECK_BELOW(vec_distance(frame.rigid_force[0], vec(force, 0, 0)), 0.002 * force);
        CHECK_NEAR(6 * M_PI * domain.viscosity * a * speed / force /
                       (1 - 1.7601 * cbrt(c) + c - 1.5593 * c * c),
                   1, 0.02);
        frame_free(&frame);
        run_free(run);
    }
}

/* Faxén's and Einstein's results: it moves with the flow, spins at half of the shear rate, and has
 * the stresslet 10/3 pi mu a^3 times that rate. The walls, six radii away, add about 1% to that. */
static void free_sphere_follows_the_shear(void) {
    const double a = 1.25, rate = 1e-4, centre = 7.3;
    const Domain domain = {{30, 30, 30}, 0.5, 0, 1, 2, 15 * rate};
    Run *run = run_new(domain);
    run_add_cell(run, rigid_sphere_of(a, 400, MOTION_RIGID), IDENTITY, vec(4.1, centre, 3.3));
    const Simulation *simulation = run_start(run, 50);
    run_steps(run, 20);
    Frame frame = run_frame(run);
    const Twist motion = simulation->rigid->solver.twists[0];
    CHECK_BELOW(vec_distance(motion.velocity, vec(rate * centre, 0, 0)), 0.005 * rate * a);
    CHECK_BELOW(vec_distance(motion.spin, vec(0, 0, -rate / 2)), 0.005 * rate);
    CHECK_BELOW(vec_norm(frame.rigid_force[0]), 1e-6 * domain.viscosity * rate * a * a);
    CHECK_NEAR(frame.stresslet_shear[0].z / (10 * M_PI / 3 * domain.viscosity * pow(a, 3) * rate),
               1.01, 0.04);
    frame_free(&frame);
    run_free(run);
}

/* What is left has no sum, no torque and no mean normal part, and the rigid motion comes back. */
static void projection_removes_rigid_motions(void) {
    Random random = random_start(2, "projection");
    Run *run = run_new((Domain){{16, 16, 16}, 0.5, 0, 1, 1});
    run_add_cell(run, rigid_sphere_of(1.5, 300, MOTION_RIGID),
                 matrix_product(random_rotation(&random), matrix_diagonal(vec(1.3, 0.6, 1))),
                 vec(4, 4, 4));
    const Surfaces *surfaces = &run_start(run, 10)->rigid->solver.equation.surfaces;
    const Twist given = {random_direction(&random), random_direction(&random)};
    Vec *values = NEW(Vec, surfaces->count), *left = NEW(Vec, surfaces->count);
    for (int i = 0; i < surfaces->count; i++)
        left[i] = random_direction(&random);
    surfaces_project(surfaces, left, NULL);
    for (int i = 0; i < surfaces->count; i++)
        values[i] = vec_add(
            vec_step(left[i], 3, surfaces->normal[i]),
            vec_add(given.velocity, vec_cross(given.spin, vec_sub(surfaces->position[i],
                                                                  surfaces->cells->body.centre))));
    Twist found;
    surfaces_project(surfaces, values, &found);
    CHECK_BELOW(vec_distance(found.velocity, given.velocity) + vec_distance(found.spin, given.spin),
                0.01);
    for (int i = 0; i < surfaces->count; i++)
        CHECK_BELOW(vec_distance(values[i], left[i]), 0.01);
    FREE_ALL(values, left);
    run_free(run);
}

int main(int argc, char **argv) {
    static const Case cases[] = {
        {"gmres_meets_its_goal", gmres_meets_its_goal},
        {"links_make_a_laplacian", links_make_a_laplacian},
        {"flat_wall_has_couettes_traction", flat_wall_has_couettes_traction},
        {"fixed_sphere_has_hasimotos_drag", fixed_sphere_has_hasimotos_drag},
        {"free_sphere_follows_the_shear", free_sphere_follows_the_shear},
        {"projection_removes_rigid_motions", projection_removes_rigid_motions}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
