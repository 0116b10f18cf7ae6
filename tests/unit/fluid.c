/* The fluid against exact solutions, on any number of ranks. */
#include "fluid/fluid.h"
#include "base/numbers.h"
#include "base/random.h"
#include "check.h"
#include "fluid/response.h"
#include "node.h"

static const double ROUNDING = BY_PRECISION(1e-5, 1e-12);

typedef Vec Flow(const Domain *domain, Vec place, double time);

static void set(const Fluid *fluid, VectorField field, Flow *flow) {
    for (Node node = {0}; next_node(&fluid->grid, &node);)
        field.of[node.component][node.index] =
            (real)flow(&fluid->domain, node.place, 0).at[node.component];
}

static Fluid *fluid_with(Domain domain, Flow *flow, bool pcg) {
    Fluid *fluid = fluid_new(&domain);
    if (pcg)
        fluid->pcg = pcg_new(&fluid->grid, &fluid->domain, 1e-11);
    if (flow)
        set(fluid, fluid->velocity, flow);
    fluid_fill_halos(fluid, fluid->velocity);
    return fluid;
}

static void apply_force(Fluid *fluid, Flow *force) {
    fluid_clear_force(fluid);
    if (force)
        set(fluid, fluid->force, force);
}

static void run(Fluid *fluid, Flow *force, bool two_stage, double duration, int steps) {
    for (int step = 0; step < steps; step++) {
        apply_force(fluid, force);
        if (two_stage) {
            fluid_first_stage(fluid, duration / steps);
            apply_force(fluid, force);
            fluid_second_stage(fluid, duration / steps);
        } else {
            fluid_euler_step(fluid, duration / steps);
        }
    }
}

/* It frees the fluid. */
static double error_from(Fluid *fluid, Flow *flow, double time) {
    double error = 0;
    for (Node node = {0}; next_node(&fluid->grid, &node);)
        error = worse(error, fabs(fluid->velocity.of[node.component][node.index] -
                                  flow(&fluid->domain, node.place, time).at[node.component]));
    ranks_max(&error, 1);
    fluid_free(fluid);
    return error;
}

/* The same at a place whichever rank asks. */
static Vec noise(const Domain *domain, Vec place, double time) {
    (void)domain, (void)time;
    Random random = {random_hash(0, &place, sizeof place)};
    return random_direction(&random);
}

/* Odd, even and prime sides, and one so thin in z that four ranks must divide x too. */
static const int SHAPES[][3] = {{16, 12, 16}, {13, 5, 9}, {34, 7, 4}, {8, 4, 11}};

static Domain awkward_domain(int trial) {
    const int *n = SHAPES[trial / 2];
    const bool periodic = trial % 2;
    return (Domain){{n[0], n[1], n[2]},  0.3, periodic, 1.1, 0.7, periodic ? 0 : 0.2,
                    periodic ? 0 : -0.1, 0.4, 0.01};
}

static void divergence_free(void) {
    for (int trial = 0; trial < 2 * LENGTH(SHAPES); trial++) {
        Fluid *fluid = fluid_with(awkward_domain(trial), NULL, false);
        run(fluid, noise, trial % 4 > 1, 0.5, 3);
        const Grid *grid = &fluid->grid;
        Vec where;
        CHECK(fluid_largest(fluid, fluid->velocity, &where) > 0.01);
        for (Node node = {0}; next_node(grid, &node);) {
            double outflow = 0;
            for (int c = 0; c < 3; c++)
                outflow += fluid->velocity.of[c][node.index + grid->stride[c]] -
                           fluid->velocity.of[c][node.index];
            CHECK_NEAR(outflow, 0, ROUNDING / 10);
        }
        fluid_free(fluid);
    }
}

static Vec couette_and_poiseuille(const Domain *domain, Vec place, double time) {
    (void)time;
    const double height = domain_size(domain).y, share = place.y / height;
    const Vec sliding = vec_step(vec_scale(1 - share, domain_wall_velocity(domain, 0)), share,
                                 domain_wall_velocity(domain, 1));
    return vec_add(sliding, vec(domain->pressure_gradient * place.y * (height - place.y) /
                                    (2 * domain->viscosity),
                                0, 0));
}

static void steady_flows_are_exact(void) {
    for (int trial = 0; trial < 2 * LENGTH(SHAPES); trial += 2) {
        Fluid *fluid = fluid_with(awkward_domain(trial), NULL, false);
        run(fluid, NULL, false, 400, 80);
        run(fluid, NULL, true, 1, 5);
        CHECK_BELOW(error_from(fluid, couette_and_poiseuille, 0), ROUNDING / 10);
    }
}

/* A Taylor-Green vortex in the plane of two axes, carried along by a uniform stream. */
static int vortex_axis;

static Vec vortex(const Domain *domain, Vec place, double time) {
    const int a = vortex_axis, b = (a + 1) % 3;
    const double x = place.at[a] - 0.7 * time, y = place.at[b] + 0.4 * time,
                 decay = exp(-2 * domain->viscosity / domain->density * time);
    Vec u = vec(0, 0, 0);
    u.at[a] = 0.7 + decay * sin(x) * cos(y);
    u.at[b] = -0.4 - decay * cos(x) * sin(y);
    return u;
}

static double vortex_error(int cells) {
    Domain domain = {{cells, cells, cells}, 2 * M_PI / cells, 1, 2, 0.2};
    domain.n[(vortex_axis + 2) % 3] = 8;
    Fluid *fluid = fluid_with(domain, vortex, false);
    run(fluid, NULL, true, 0.5, 50);
    return error_from(fluid, vortex, 0.5);
}

static void vortex_is_second_order(void) {
    for (vortex_axis = 0; vortex_axis < 3; vortex_axis++)
        CHECK_NEAR(log2(vortex_error(16) / vortex_error(32)), 2, 0.1);
}

static Vec start_up(const Domain *domain, Vec place, double time) {
    const double height = domain_size(domain).y;
    double share = place.y / height;
    for (int n = 1; n < 60; n++)
        share += 2 * (n % 2 ? -1 : 1) / (n * M_PI) * sin(n * M_PI * place.y / height) *
                 exp(-domain->viscosity / domain->density * square(n * M_PI / height) * time);
    return vec_scale(share, domain_wall_velocity(domain, 1));
}

static double start_up_error(int rows, bool two_stage, int steps) {
    Fluid *fluid =
        fluid_with((Domain){{8, rows, 8}, 1.0 / rows, 0, 1, 1, 0.01, 0, 0.5}, NULL, false);
    run(fluid, NULL, two_stage, 0.05, steps);
    return error_from(fluid, start_up, 0.05);
}

static void start_up_is_second_order(void) {
    CHECK_NEAR(log2(start_up_error(16, true, 400) / start_up_error(32, true, 400)), 2, 0.25);
    CHECK_NEAR(log2(start_up_error(128, false, 20) / start_up_error(128, false, 40)), 1, 0.1);
}

/* It frees the fluids. */
static void check_alike(Fluid *fluids[2], double tolerance) {
    for (Node node = {0}; next_node(&fluids[0]->grid, &node);)
        CHECK_NEAR(fluids[1]->velocity.of[node.component][node.index],
                   fluids[0]->velocity.of[node.component][node.index], tolerance);
    fluid_free(fluids[0]);
    fluid_free(fluids[1]);
}

static void pcg_agrees_with_direct(void) {
    for (int trial = 0; trial < 2 * LENGTH(SHAPES); trial++) {
        Fluid *fluids[2];
        for (int pcg = 0; pcg < 2; pcg++) {
            fluids[pcg] = fluid_with(awkward_domain(trial), NULL, pcg);
            run(fluids[pcg], noise, trial % 4 > 1, 0.5, 3);
        }
        check_alike(fluids, 1e-10);
    }
}

static double poisson_iterations(int refinement) {
    Fluid *fluid = fluid_with(
        (Domain){{10 * refinement, 7 * refinement, 10 * refinement}, 1.0 / refinement, 0, 1, 1},
        NULL, true);
    run(fluid, noise, false, 0.01, 1);
    const double iterations = fluid->pcg->poisson.iterations;
    fluid_free(fluid);
    return iterations;
}

static void poisson_iterations_do_not_grow(void) {
    const double coarse = poisson_iterations(2);
    CHECK_BETWEEN(coarse, 3, 16);
    CHECK_BETWEEN(poisson_iterations(5), 3, coarse + 1);
    CHECK_BETWEEN(poisson_iterations(8), 3, coarse + 1);
}

/* Adds the force's response to a step that was taken without it. */
static void respond_afterwards(Fluid *fluid, Flow *force, double dt) {
    FluidResponse response = response_new(fluid);
    run(fluid, NULL, false, dt, 1);
    apply_force(fluid, force);
    response_find(fluid, &response, dt, 0);
    response_add(fluid, &response, 1, (FluidStage){dt, 1, fluid->velocity});
    response_free(fluid, &response);
}

/* The step after it tells whether the pressure is right too. */
static void responses_add_to_a_step(void) {
    for (int trial = 0; trial < 2 * LENGTH(SHAPES); trial++) {
        Fluid *fluids[2];
        for (int apart = 0; apart < 2; apart++) {
            fluids[apart] =
                fluid_with(awkward_domain(trial), NULL, BY_PRECISION(false, trial % 4 > 1));
            run(fluids[apart], noise, false, 0.2, 1);
            if (apart)
                respond_afterwards(fluids[apart], noise, 0.2);
            else
                run(fluids[apart], noise, false, 0.2, 1);
            run(fluids[apart], NULL, false, 0.2, 1);
        }
        check_alike(fluids, BY_PRECISION(1e-6, 1e-10));
    }
}

int main(int argc, char **argv) {
    static const Case cases[] = {{"divergence_free", divergence_free},
                                 {"steady_flows_are_exact", steady_flows_are_exact},
                                 {"vortex_is_second_order", vortex_is_second_order},
                                 {"start_up_is_second_order", start_up_is_second_order},
                                 {"pcg_agrees_with_direct", pcg_agrees_with_direct},
                                 {"poisson_iterations_do_not_grow", poisson_iterations_do_not_grow},
                                 {"responses_add_to_a_step", responses_add_to_a_step}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
