/* Laws of physics that any scene must obey, tried on random ones. RBFIB_TEST_SEEDS sets how many.
 */
#include "base/random.h"
#include "in_memory.h"
#include "step/stages.h"

enum { CELLS = 3, USUAL_SEEDS = 12 };

static const double SIZE = 10, SPACING = 0.5;

typedef struct {
    Cell cell;
    Matrix map;
    Vec centre;
} Placed;

typedef struct {
    Domain domain;
    Placed cells[CELLS];
    double dt, contact_range;
} Plan;

static int seed_count(void) {
    const char *text = getenv("RBFIB_TEST_SEEDS");
    return text ? (int)strtol(text, NULL, 10) : USUAL_SEEDS;
}

static double log_uniform(Random *random, double low, double high) {
    return exp(random_between(random, log(low), log(high)));
}

/* A spheroid of any law and viscosities, stretched at constant volume. */
static Placed random_cell(Random *random, bool is_rigid) {
    Cell cell = capsule_of(random_between(random, 1.3, 1.6), 200 + 50 * random_index(random, 3));
    cell.motion = is_rigid ? MOTION_RIGID : MOTION_FLEXIBLE;
    cell.law = random_index(random, LAWS);
    cell.shear_modulus = log_uniform(random, 2e-3, 0.02);
    cell.bulk_modulus = cell.shear_modulus * log_uniform(random, 1, 10);
    cell.bending_modulus = cell.shear_modulus * log_uniform(random, 0.01, 0.1);
    cell.membrane_viscosity = random_index(random, 2) * log_uniform(random, 0.1, 10);
    cell.viscosity_ratio = is_rigid || random_index(random, 2) ? 1 : log_uniform(random, 0.1, 10);
    const double stretch = random_between(random, 1.05, 1.2);
    return (Placed){cell, matrix_product(random_rotation(random),
                                         matrix_diagonal(vec(stretch, 1 / stretch, 1)))};
}

/* How far the cell reaches from its centre along a unit vector. */
static double reach_of(const Placed *placed, Vec direction) {
    Vec sum = vec(0, 0, 0);
    for (int a = 0; a < 3; a++)
        sum = vec_step(sum, direction.at[a], placed->map.row[a]);
    return placed->cell.radius * vec_norm(sum);
}

/* The first cell has a film on the bottom wall, and the other two have one on it, from either side.
 */
static Plan random_plan(int seed, double shear_rate) {
    Random random = random_start(seed, "plan");
    const int n = (int)(SIZE / SPACING);
    Plan plan = {{{n, n, n}, SPACING, 0, 1, log_uniform(&random, 1, 4), shear_rate * SIZE},
                 .dt = log_uniform(&random, 5, 40),
                 .contact_range = log_uniform(&random, 0.02, 0.3)};
    plan.domain.flow_angle = random_between(&random, 0, 2 * M_PI);
    const Vec side = matrix_apply(
        matrix_rotation(vec(0, 1, 0), random_between(&random, 0, 2 * M_PI)), vec(1, 0, 0));
    for (int c = 0; c < CELLS; c++) {
        Placed *placed = &plan.cells[c];
        const Vec direction =
            c == 0 ? vec(0, 1, 0) : vec_unit(vec_step(vec(0, 1.3, 0), c == 1 ? 1 : -1, side));
        *placed = random_cell(&random, c == seed % (2 * CELLS));
        const double distance = reach_of(placed, direction) + random_between(&random, 0.05, 0.3) +
                                (c == 0 ? 0 : reach_of(&plan.cells[0], direction));
        placed->centre = vec_step(c == 0 ? vec(SIZE / 2, 0, SIZE / 2) : plan.cells[0].centre,
                                  distance, direction);
    }
    return plan;
}

static Run *start(const Plan *plan) {
    Run *run = run_new(plan->domain);
    for (const Placed *placed = plan->cells; placed < plan->cells + CELLS; placed++)
        run_add_cell(run, placed->cell, placed->map, placed->centre);
    run->method.contact_range = plan->contact_range;
    run_start(run, plan->dt);
    return run;
}

/* The force that a site puts on the fluid. */
static Vec force_of(const Simulation *simulation, const LocalCell *local, int site) {
    if (!simulation->rigid || !cell_is_rigid(local->cell))
        return quad_vec(local->force[site]);
    const RigidSolver *solver = &simulation->rigid->solver;
    return vec_scale(solver->equation.surfaces.area[site], solver->load[site]);
}

/* Away from the walls every force is internal: membranes, interiors, films, contact and a rigid
 * cell's load. The cells start within the range of contact. */
static void forces_and_torques_sum_to_zero(void) {
    for (int seed = 0; seed < seed_count(); seed++) {
        Plan plan = random_plan(seed, 2e-3);
        plan.contact_range = 0.5;
        for (int c = 0; c < CELLS; c++)
            plan.cells[c].centre.y += 1.5;
        Run *run = start(&plan);
        Simulation *simulation = run->simulation;
        run_steps(run, 5);
        step_update_adhesion(simulation, plan.dt);
        stages_preview_forces(simulation);
        if (simulation->rigid)
            rigid_begin(simulation->rigid);
        Vec force = vec(0, 0, 0), torque = force;
        double size = 0, exchanged = 0;
        EACH_LOCAL_CELL(&simulation->cells, local) {
            Vec on_cell = vec(0, 0, 0);
            for (int i = 0; i < local->cell->sites.data; i++) {
                const Vec f = force_of(simulation, local, i);
                on_cell = vec_add(on_cell, f);
                torque = vec_add(torque,
                                 vec_cross(vec_sub(local->position[i], plan.cells[0].centre), f));
                size += vec_norm(f);
            }
            force = vec_add(force, on_cell);
            exchanged += vec_norm(on_cell);
        }
        CHECK(simulation->near->energy[0] > 0);
        CHECK(exchanged > 1e-4 * size);
        CHECK_BELOW(vec_norm(force), BY_PRECISION(1e-6, 1e-9) * size);
        /* A film pushes along its middle normal, which is not quite the line across it. */
        CHECK_BELOW(vec_norm(torque), 0.05 * SPACING * exchanged);
        run_free(run);
    }
}

static double total_energy(const Run *run) {
    Frame frame = run_frame(run);
    double energy = frame.kinetic_energy;
    for (int c = 0; c < CELLS; c++)
        energy += frame.contact_energy[c] +
                  (cell_is_rigid(&run->scene.problem.cells[c]) ? 0 : frame.membrane_energy[c]);
    frame_free(&frame);
    return energy;
}

static void energy_falls_at_rest(void) {
    for (int seed = 0; seed < seed_count(); seed++) {
        const Plan plan = random_plan(seed, 0);
        Run *run = start(&plan);
        double energy = total_energy(run);
        for (int step = 0; step < 30; step++) {
            const double before = energy;
            run_steps(run, 1);
            energy = total_energy(run);
            CHECK_BELOW(energy / before, 1 - 1e-9);
        }
        run_free(run);
    }
}

/* The map x -> matrix x + shift + velocity t, about the middle of the box. */
typedef struct {
    Matrix matrix;
    Vec shift, velocity;
} Symmetry;

static Vec image_of(const Symmetry *symmetry, Vec point, double time) {
    const Vec middle = vec(SIZE / 2, SIZE / 2, SIZE / 2);
    return vec_step(vec_add(vec_add(middle, symmetry->shift),
                            matrix_apply(symmetry->matrix, vec_sub(point, middle))),
                    time, symmetry->velocity);
}

static bool is_mirror(Matrix m) {
    return vec_dot(m.row[0], vec_cross(m.row[1], m.row[2])) < 0;
}

/* A spiral has a handedness, so a mirrored cell has the mirrored shape but other sites. The
 * velocity must lie along the flow. */
static Plan transformed(Plan plan, const Symmetry *symmetry) {
    Domain *domain = &plan.domain;
    const Vec flow = matrix_apply(symmetry->matrix, domain_wall_direction(domain));
    const double speeds[2] = {domain->bottom_speed, domain->top_speed},
                 added = vec_dot(symmetry->velocity, flow);
    const bool upside_down = symmetry->matrix.row[1].y < 0;
    domain->flow_angle = atan2(flow.z, flow.x);
    domain->bottom_speed = speeds[upside_down] + added;
    domain->top_speed = speeds[!upside_down] + added;
    for (Placed *placed = plan.cells; placed < plan.cells + CELLS; placed++) {
        placed->centre = image_of(symmetry, placed->centre, 0);
        placed->map =
            matrix_product(matrix_product(symmetry->matrix, placed->map),
                           matrix_diagonal(vec(is_mirror(symmetry->matrix) ? -1 : 1, 1, 1)));
    }
    return plan;
}

/* The centre and the second moments of a cell's surface, which do not depend on its sites. */
static Vec moments_of(const LocalCell *local, const Symmetry *symmetry, double time,
                      Matrix *second) {
    const SiteMesh *mesh = &local->mesh;
    const Vec centre = image_of(symmetry, vec_add(mesh->origin, mesh->centre), time);
    *second = (Matrix){0};
    for (int i = 0; i < local->cell->sites.data; i++)
        matrix_add_outer(second, mesh->point[i][3] / mesh->area,
                         vec_sub(image_of(symmetry, local->position[i], time), centre));
    return centre;
}

/* In µm: the most that a cell's centre, or any of its semi-axes, differs from the image of the same
 * cell of the plan, after a strain of about one half. The cells move by about 2 µm in that time. */
static double departure(Plan plan, Symmetry symmetry) {
    const Symmetry identity = {matrix_diagonal(vec(1, 1, 1))};
    const Plan other = transformed(plan, &symmetry);
    Run *runs[2] = {start(&plan), start(&other)};
    for (int k = 0; k < 2; k++) {
        run_steps(runs[k], 30);
        simulation_refresh(runs[k]->simulation, true);
    }
    CHECK(vec_distance(vec_mean(runs[0]->simulation->cells.locals[1].position,
                                plan.cells[1].cell.sites.data),
                       plan.cells[1].centre) > 1);
    double most = 0;
    for (int c = 0; c < CELLS; c++) {
        Matrix a, b;
        most = worse(most, vec_distance(moments_of(&runs[0]->simulation->cells.locals[c], &symmetry,
                                                   30 * plan.dt, &a),
                                        moments_of(&runs[1]->simulation->cells.locals[c], &identity,
                                                   0, &b)));
        for (int row = 0; row < 3; row++)
            most =
                worse(most, 1.5 * vec_distance(a.row[row], b.row[row]) / plan.cells[c].cell.radius);
    }
    run_free(runs[0]);
    run_free(runs[1]);
    return most;
}

static Plan sheared_plan(int seed) {
    Plan plan = random_plan(seed, 0);
    plan.domain.top_speed = 0.015 / plan.dt * SIZE;
    return plan;
}

/* In µm. Where the grid and the sites map onto themselves, only rounding and the order of the sums
 * differ. Otherwise the two runs have different errors of discretisation. */
static const double ROUNDING = BY_PRECISION(1e-4, 1e-6), DISCRETISATION = 0.02 * SPACING;

static void shifted_scene_is_the_same(void) {
    const Matrix identity = matrix_diagonal(vec(1, 1, 1));
    for (int seed = 0; seed < seed_count(); seed++) {
        Random random = random_start(seed, "shift");
        const Vec cells = vec(random_index(&random, 60) - 30, 0, random_index(&random, 60) - 30),
                  any = vec(random_between(&random, -9, 9), 0, random_between(&random, -9, 9));
        CHECK_BELOW(departure(sheared_plan(seed), (Symmetry){identity, vec_scale(SPACING, cells)}),
                    ROUNDING);
        CHECK_BELOW(departure(sheared_plan(seed), (Symmetry){identity, any}), DISCRETISATION);
    }
}

static void turned_scene_is_the_same(void) {
    const Matrix turns[] = {{{vec(0, 0, 1), vec(0, 1, 0), vec(-1, 0, 0)}},
                            matrix_diagonal(vec(1, -1, -1)),
                            matrix_diagonal(vec(-1, 1, -1))};
    for (int seed = 0; seed < seed_count(); seed++)
        CHECK_BELOW(departure(sheared_plan(seed), (Symmetry){turns[seed % LENGTH(turns)]}),
                    ROUNDING);
}

static void mirrored_scene_is_the_same(void) {
    for (int seed = 0; seed < seed_count(); seed++) {
        Vec signs = vec(1, 1, 1);
        signs.at[seed % 3] = -1;
        CHECK_BELOW(departure(sheared_plan(seed), (Symmetry){matrix_diagonal(signs)}),
                    DISCRETISATION);
    }
}

/* Both walls and the fluid gain up to the top wall's speed, either way. */
static void moving_scene_is_the_same(void) {
    for (int seed = 0; seed < seed_count(); seed++) {
        Random random = random_start(seed, "speed");
        const Plan plan = sheared_plan(seed);
        const Vec velocity =
            vec_scale(random_between(&random, -1, 1), domain_wall_velocity(&plan.domain, 1));
        CHECK_BELOW(
            departure(plan, (Symmetry){matrix_diagonal(vec(1, 1, 1)), .velocity = velocity}),
            DISCRETISATION);
    }
}

int main(int argc, char **argv) {
    static const Case cases[] = {{"forces_and_torques_sum_to_zero", forces_and_torques_sum_to_zero},
                                 {"energy_falls_at_rest", energy_falls_at_rest},
                                 {"shifted_scene_is_the_same", shifted_scene_is_the_same},
                                 {"turned_scene_is_the_same", turned_scene_is_the_same},
                                 {"mirrored_scene_is_the_same", mirrored_scene_is_the_same},
                                 {"moving_scene_is_the_same", moving_scene_is_the_same}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
