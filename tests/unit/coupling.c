/* Kernels, spreading, interpolation and the wall's springs, on any number of ranks. */
#include "base/numbers.h"
#include "base/random.h"
#include "check.h"
#include "coupling/indicator.h"
#include "fluid/fluid.h"
#include "node.h"
#include "rbf/sites.h"
#include "reference/wall_springs.h"

enum { POINTS = 50 };

static const double ROUNDING = BY_PRECISION(2e-5, 1e-12);

static void moments(void) {
    for (Kernel kernel = KERNEL_BSPLINE; kernel < KERNELS; kernel++)
        for (int place = 0; place < 17; place++) {
            double sum = 0, first = 0, second = 0, squares = 0, even = 0;
            for (int i = -3; i <= 3; i++) {
                const double r = i - place / 17.0, w = kernel_value(kernel, r);
                sum += w;
                first += w * r;
                second += w * r * r;
                squares += w * w;
                even += i % 2 ? 0 : w;
            }
            CHECK_NEAR(sum, 1, 1e-14);
            /* The cosine kernel meets the first moment only roughly. */
            CHECK_NEAR(first, 0, kernel == KERNEL_COSINE ? 0.022 : 1e-14);
            if (kernel == KERNEL_BSPLINE || kernel == KERNEL_SHARP)
                CHECK_NEAR(second, 1.0 / 3, 1e-14);
            else if (kernel == KERNEL_COMPOSITE)
                CHECK_NEAR(second, 1.0 / 4, 1e-14);
            else
                CHECK_NEAR(squares, kernel == KERNEL_ROMA ? 0.5 : 0.375, 1e-14);
            if (kernel == KERNEL_COSINE)
                CHECK_NEAR(even, 0.5, 1e-14);
        }
}

/* Each rank has its own points, anywhere in several periods of the box. */
typedef struct {
    Fluid *fluid;
    Route route;
    Vec position[POINTS], force[POINTS], velocity[POINTS];
} Rig;

static void scatter(int rank, const Domain *domain, Vec *position, Vec *force) {
    Random random = random_start(rank, "points");
    for (int i = 0; i < POINTS; i++) {
        position[i].x = random_between(&random, -8, 12);
        position[i].y = random_between(&random, 0, domain_size(domain).y);
        position[i].z = random_between(&random, -8, 12);
        force[i] = random_direction(&random);
    }
}

static Rig rig_spread(Kernel kernel, bool periodic) {
    Rig rig = {fluid_new(&(Domain){{11, 7, 6}, 0.3, periodic, 1, 1})};
    rig.route = route_new(&rig.fluid->grid, kernel);
    scatter(ranks_this(), &rig.fluid->domain, rig.position, rig.force);
    route_add_points(&rig.route, rig.position, rig.force, POINTS);
    fluid_clear_force(rig.fluid);
    route_spread(&rig.route, rig.fluid->force);
    fluid_fold_force(rig.fluid);
    return rig;
}

static void rig_free(Rig *rig) {
    route_free(&rig->route);
    fluid_free(rig->fluid);
}

static double plain_spread(const Domain *domain, Kernel kernel, const Node *node) {
    double sum = 0;
    for (int rank = 0; rank < ranks_count(); rank++) {
        Vec position[POINTS], force[POINTS];
        scatter(rank, domain, position, force);
        for (int i = 0; i < POINTS; i++) {
            const Vec apart = vec_scale(1 / domain->spacing,
                                        domain_shortest(domain, vec_sub(position[i], node->place)));
            double term = force[i].at[node->component];
            for (int a = 0; a < 3; a++)
                term *= kernel_value(a == node->component ? kernel_uniform(kernel) : kernel,
                                     apart.at[a]);
            sum += term;
        }
    }
    return sum;
}

static void spreading_is_the_plain_sum(void) {
    for (Kernel kernel = KERNEL_BSPLINE; kernel < KERNELS; kernel++) {
        Rig rig = rig_spread(kernel, true);
        const Fluid *fluid = rig.fluid;
        for (Node node = {0}; next_node(&fluid->grid, &node);)
            CHECK_NEAR(fluid->force.of[node.component][node.index] * pow(fluid->grid.h, 3),
                       plain_spread(&fluid->domain, kernel, &node), ROUNDING);
        rig_free(&rig);
    }
}

static void spreading_is_adjoint(void) {
    for (int trial = 0; trial < 2 * KERNELS; trial++) {
        Rig rig = rig_spread((Kernel)(trial / 2), trial % 2);
        Fluid *fluid = rig.fluid;
        Random random = random_start(ranks_this(), "velocity");
        for (Node node = {0}; next_node(&fluid->grid, &node);) {
            const bool on_wall = !fluid->grid.periodic && node.place.y == 0;
            fluid->velocity.of[node.component][node.index] =
                on_wall ? 0 : (real)random_between(&random, -1, 1);
        }
        fluid_fill_halos(fluid, fluid->velocity);
        route_interpolate(&rig.route, fluid->velocity);
        route_collect(&rig.route, 0, POINTS, 0, rig.velocity);
        double power[2] = {0};
        for (Node node = {0}; next_node(&fluid->grid, &node);)
            power[0] += pow(fluid->grid.h, 3) * fluid->force.of[node.component][node.index] *
                        fluid->velocity.of[node.component][node.index];
        for (int i = 0; i < POINTS; i++)
            power[1] += vec_dot(rig.force[i], rig.velocity[i]);
        ranks_sum(power, 2);
        CHECK(fabs(power[0]) > 0.01);
        CHECK_NEAR(power[0], power[1], ROUNDING);
        rig_free(&rig);
    }
}

static void indicator_of_a_ball(void) {
    enum { SITES = 4000 };
    for (int periodic = 0; periodic < 2; periodic++) {
        Fluid *fluid = fluid_new(&(Domain){{20, 18, 16}, 0.25, periodic, 1, 1});
        const Vec centre = vec(0.3, periodic ? 0.2 : 2.1, 3.5);
        Vec *sites = sites_spiral(SITES);
        Route route = route_new(&fluid->grid, KERNEL_BSPLINE);
        for (int i = ranks_this(); i < SITES; i += ranks_count()) {
            const Vec position = vec_step(centre, 1.4, sites[i]),
                      step = vec(0, -sites[i].y * 4 * M_PI * square(1.4) / SITES, 0);
            route_add_points(&route, &position, &step, 1);
        }
        real *inside = fluid->velocity.of[0];
        indicator_build(&route, &fluid->halo, inside);
        for (Node node = {0}; next_node(&fluid->grid, &node);) {
            const double depth =
                1.4 - vec_norm(domain_shortest(
                          &fluid->domain, vec_sub(vec_add(node.place, vec(0.125, 0, 0)), centre)));
            if (node.component == 0 && fabs(depth) > 0.5)
                CHECK_NEAR(inside[node.index], depth > 0, 0.01);
        }
        free(sites);
        route_free(&route);
        fluid_free(fluid);
    }
}

static void springs_are_minus_gradients(void) {
    const Problem problem = {
        {{8, 8, 8}, 0.5, 0, 1, 1},
        .wall = {WALL_FLAT, 1, 2.5, 0.25, &(Vec){{1, 1, 1}}, &(Vec){{0, 1, 0}}, &(double){1}}};
    State state = {.wall_offset = &(Vec){{0.1, -0.2, 0.3}},
                   .wall_velocity = &(Vec){{0.5, 0.6, -0.7}}};
    WallPoints points = wall_points_new(&problem.wall, &(int){0});
    Frame above = {.wall_traction = &(Vec){{0, 0, 0}}}, below = above;
    wall_springs_describe(&points, &problem.domain, &state, &above);
    const Vec force = points.force[0];
    for (int a = 0; a < 3; a++) {
        state.wall_offset->at[a] += 0.01;
        wall_springs_describe(&points, &problem.domain, &state, &above);
        state.wall_offset->at[a] -= 0.02;
        wall_springs_describe(&points, &problem.domain, &state, &below);
        CHECK_NEAR(force.at[a],
                   -(above.wall_energy - below.wall_energy) / 0.02 -
                       problem.wall.damping * state.wall_velocity->at[a],
                   1e-12);
    }
    wall_points_free(&points);
}

int main(int argc, char **argv) {
    static const Case cases[] = {{"moments", moments},
                                 {"spreading_is_the_plain_sum", spreading_is_the_plain_sum},
                                 {"spreading_is_adjoint", spreading_is_adjoint},
                                 {"indicator_of_a_ball", indicator_of_a_ball},
                                 {"springs_are_minus_gradients", springs_are_minus_gradients}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
