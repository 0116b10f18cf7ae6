/* A membrane's shapes and forces. */
#include "base/numbers.h"
#include "check.h"
#include "kinds/shape.h"
#include "membrane/dashpots.h"
#include "membrane/thinning.h"
#include "reference/batch.h"
#include "reference/measure.h"

enum { DATA = 1200, SAMPLE = 6000 };

/* One cell, in a batch of its own. */
typedef struct {
    Cell cell;
    Vec rest[DATA], position[DATA], velocity[DATA], at_refresh[DATA];
    OperatorCache *cache;
    Batches batches;
    Batch *batch;
} Specimen;

/* Smooth fields of no symmetry. */
static Vec wave(Vec x, double k) {
    return vec(sin(k * x.y + 0.3) + 0.5 * cos(k * x.z), cos(k * (x.x - 0.5 * x.z)),
               sin(k * (x.x + x.y) - 1));
}

static void refresh(Specimen *s) {
    COPY(s->at_refresh, s->position, DATA);
    batch_take_shape(s->batch, false);
    batch_take_moments(s->batch);
}

static Specimen *specimen_new(Cell cell, double deformation, bool dense) {
    Specimen *s = NEW(Specimen, 1);
    cell.sites = (OperatorKey){DATA, SAMPLE, 5};
    cell.radius = cell.kind == KIND_PLATELET ? 1.55 : 3.91;
    s->cell = cell;
    Vec *rest = shape_points(&cell);
    for (int i = 0; i < DATA; i++) {
        s->rest[i] = rest[i];
        s->position[i] =
            vec_step(rest[i], deformation * cell.radius, wave(rest[i], 1.2 / cell.radius));
    }
    free(rest);
    s->cache = operator_cache_open();
    s->batches = batches_new(&(Member){&s->cell, 0, 0, s->position, s->velocity, s->at_refresh}, 1,
                             s->cache, dense ? BATCHES_DENSE : BATCHES_TUNED);
    s->batch = s->batches.batches;
    refresh(s);
    return s;
}

static void specimen_free(Specimen *s) {
    batches_free(&s->batches);
    operator_cache_close(s->cache);
    free(s);
}

/* Sums over the sample sites. The work is done along a field of the stress-free position. */
typedef struct {
    const Specimen *specimen;
    Vec *sites;
    Vec force, torque;
    double size, work;
} Totals;

static Vec probe(const Cell *cell, Vec rest) {
    return wave(vec(rest.z, rest.x, rest.y), 1.5 / cell->radius);
}

static void add_load(void *context, const BlockLoad *block) {
    Totals *totals = context;
    for (int i = 0; i < BLOCK; i++) {
        const Load *load = &block->load;
        const int site = totals->specimen->batch->op->layout.site[block->block * BLOCK + i];
        const Vec force = vec(load->force[0][i], load->force[1][i], load->force[2][i]);
        totals->force = vec_add(totals->force, force);
        totals->torque =
            vec_add(totals->torque,
                    vec_cross(vec(load->position[0][i], load->position[1][i], load->position[2][i]),
                              force));
        totals->size += vec_norm(force);
        if (site != NO_SITE)
            totals->work += vec_dot(
                force,
                probe(block->cell,
                      contour_point(kind_of(block->cell)->shape, block->cell->radius,
                                    totals->sites[sites_in_half(site, block->half, SAMPLE)])));
    }
}

static Totals totals_of(Specimen *s) {
    Totals totals = {s, sites_spiral(SAMPLE)};
    batch_loads(s->batch, AT_SAMPLE_SITES, 0, add_load, &totals);
    free(totals.sites);
    return totals;
}

static void push(const Specimen *s, Vec *field, double amount) {
    for (int i = 0; i < DATA; i++)
        field[i] = vec_step(field[i], amount, probe(&s->cell, s->rest[i]));
}

/* The integral over the current area of a function of the geometry. */
typedef Lanes Density(const Specimen *s, const Geometry *g, int half, int slot);

static double integrate(const Specimen *s, Density *density) {
    double sum = 0;
    for (int half = 0; half < 2; half++)
        for (int slot = 0; slot < s->batch->op->layout.sample_blocks * BLOCK; slot += LANES) {
            const Geometry g =
                geometry_at(batch_jets(s->batch, 0, half, slot / BLOCK), slot % BLOCK);
            sum += lanes_sum(s->batch->rest[half][slot / LANES].weight * g.area *
                             density(s, &g, half, slot));
        }
    return sum;
}

static Lanes gauss_density(const Specimen *s, const Geometry *g, int half, int slot) {
    (void)s, (void)half, (void)slot;
    return g->gauss;
}

static void known_values(void) {
    const double areas[] = {134.187, 18.078}, volumes[] = {94.397, 5.032};
    for (int kind = KIND_RBC; kind <= KIND_PLATELET; kind++) {
        Specimen *s = specimen_new((Cell){kind}, 0, false);
        const Measure m = measure_cell(s->batch, 0);
        CHECK_NEAR(m.area, areas[kind], 1e-3);
        CHECK_NEAR(m.volume, volumes[kind], 1e-3);
        CHECK_NEAR(shape_area(&s->cell), areas[kind], 5e-4);
        CHECK_NEAR(shape_volume(&s->cell), volumes[kind], 5e-4);
        CHECK_NEAR(integrate(s, gauss_density), 4 * M_PI, 1e-3);
        specimen_free(s);
    }
}

static const Cell ELASTIC[] = {
    {KIND_RBC, LAW_SKALAK, .shear_modulus = 1},
    {KIND_RBC, LAW_SKALAK, .bulk_modulus = 1},
    {KIND_PLATELET, LAW_NEO_HOOKEAN, .shear_modulus = 1},
    {KIND_PLATELET, LAW_NEO_HOOKEAN, .bulk_modulus = 1},
    {KIND_SPHERE, LAW_RUBBER, .shear_modulus = 1},
    {KIND_RBC, .bending_modulus = 1},
    {KIND_PLATELET, .bending_modulus = 1},
};

static double energy_of(Specimen *s) {
    refresh(s);
    return measure_energy(s->batch, 0) + measure_crease_energy(s->batch, 0);
}

static void check_gradient(Specimen *s, double tolerance) {
    const double step = 1e-4, work = totals_of(s).work;
    push(s, s->position, step);
    const double above = energy_of(s);
    push(s, s->position, -2 * step);
    CHECK_NEAR(-work / ((above - energy_of(s)) / (2 * step)), 1, tolerance);
}

static void force_is_minus_gradient(void) {
    for (int c = 0; c < LENGTH(ELASTIC); c++) {
        Specimen *s = specimen_new(ELASTIC[c], 0.08, true);
        check_gradient(s, ELASTIC[c].bending_modulus > 0 ? 5e-3 : 1e-4);
        specimen_free(s);
    }
    Specimen *s = specimen_new((Cell){KIND_RBC, .bending_modulus = 1}, 0.08, true);
    s->batch->members->crease = (Crease){0, 5};
    refresh(s);
    check_gradient(s, 5e-3);
    specimen_free(s);

    /* A crease's moment has kinks, which no interpolant follows, so its law is checked alone. */
    const Crease crease = {(real)0.3, 5};
    for (int k = -4; k <= 4; k++) {
        const Lanes excess = (Lanes){0} + (real)(0.2 * k), step = (Lanes){0} + (real)1e-3;
        const Lanes rise = bending_response(excess + step, crease).energy -
                           bending_response(excess - step, crease).energy;
        CHECK_NEAR(rise[0] / (4 * step[0]), bending_response(excess, crease).moment[0], 1e-3);
    }
}

/* nu times the sum of the squared rates of strain, from the velocity's dense jets. */
static Lanes power_density(const Specimen *s, const Geometry *g, int half, int slot) {
    const ptrdiff_t rows = operator_rows(s->batch->op);
    const Jets velocity = {
        s->batch->velocity_jets + 3 * rows * half + (ptrdiff_t)slot / BLOCK * BLOCK_ROWS, rows};
    const Triple slope[2] = {jets_term(velocity, JET_1, slot % BLOCK),
                             jets_term(velocity, JET_2, slot % BLOCK)};
    Lanes rate[2][2];
    for (int k = 0; k < 4; k++) {
        rate[k / 2][k % 2] = (Lanes){0};
        for (int c = 0; c < 2; c++)
            rate[k / 2][k % 2] += g->inverse[k / 2 + c] *
                                  (triple_dot(slope[c], g->tangent[k % 2]) +
                                   triple_dot(slope[k % 2], g->tangent[c])) /
                                  2;
    }
    return (real)s->cell.membrane_viscosity *
           (rate[0][0] * rate[0][0] + 2 * rate[0][1] * rate[1][0] + rate[1][1] * rate[1][1]);
}

static Specimen *viscous_specimen(bool dense) {
    Specimen *s = specimen_new((Cell){KIND_RBC, .membrane_viscosity = 1}, 0.08, dense);
    for (int i = 0; i < DATA; i++)
        s->velocity[i] = wave(s->position[i], 0.5);
    return s;
}

static void viscous_force_is_minus_gradient(void) {
    Specimen *s = viscous_specimen(true);
    const double work = totals_of(s).work;
    double power[2];
    for (int side = 0; side < 2; side++) {
        push(s, s->velocity, side ? -2 : 1);
        totals_of(s);
        power[side] = integrate(s, power_density);
    }
    CHECK_NEAR(-work / ((power[0] - power[1]) / 2), 1, 1e-4);
    specimen_free(s);
}

/* The power of the dashpots' force on the velocity that they leave. It returns their tensions'
 * size. */
static double run_dashpots(Specimen *s, double viscosity, double *power) {
    SparsePattern *pattern = dashpots_pattern(DATA);
    Dashpots dashpots = dashpots_new(pattern, s->at_refresh, DATA);
    double tensions[3 * DATA] = {0}, size = 0;
    Vec forces[DATA];
    double viscosities[DATA];
    for (int i = 0; i < DATA; i++)
        viscosities[i] = viscosity;
    dashpots_refresh(&dashpots, viscosities, 1, 0.3);
    dashpots_solve(&dashpots, s->position, s->velocity, tensions);
    dashpots_forces(s->position, DATA, tensions, forces);
    *power = 0;
    for (int i = 0; i < DATA; i++) {
        *power += vec_dot(forces[i], s->velocity[i]);
        size += vec_norm(forces[i]);
    }
    dashpots_free(&dashpots);
    sparse_pattern_free(pattern);
    return size;
}

static void dashpots_dissipate(void) {
    double power;
    Specimen *s = viscous_specimen(true);
    totals_of(s);
    const double expected = 2 * integrate(s, power_density);
    run_dashpots(s, 1e-6, &power);
    CHECK_NEAR(-power / 1e-6 / expected, 1, 0.03);
    const double size = run_dashpots(s, 1000, &power);
    CHECK(power < 0);
    const Matrix turn = matrix_rotation(vec(0, 0, 1), 0.1);
    for (int i = 0; i < DATA; i++) {
        s->position[i] = matrix_apply(turn, s->position[i]);
        s->velocity[i] = vec_cross(vec(0.3, 0.2, -0.4), s->position[i]);
    }
    const Vec before = s->velocity[7];
    CHECK_BELOW(run_dashpots(s, 1000, &power) / size, 1e-9);
    CHECK_BELOW(vec_distance(s->velocity[7], before), 1e-9);
    specimen_free(s);
}

/* Swelling at a rate a has 2 D:D = 4 a^2, and a spin adds nothing. */
static void thinning_is_carreau(void) {
    const Cell cell = {KIND_RBC,          .sites = {DATA},
                       .radius = 3.91,    .membrane_viscosity = 8,
                       .flow_index = 0.5, .thinning_rate = 0.002};
    Vec *points = shape_points(&cell), velocities[DATA];
    double viscosities[DATA];
    for (int i = 0; i < DATA; i++) {
        velocities[i] =
            vec_step(vec_cross(vec(0.03, 0, 0.02), points[i]), sqrt(15) * 0.001, points[i]);
        points[i] = vec_step(points[i], 2, velocities[i]);
    }
    CHECK_NEAR(thinning_viscosities(&cell, points, velocities, 2, viscosities), 4, 1e-9);
    CHECK_NEAR(viscosities[DATA / 3], 4, 1e-9);
    free(points);
}

static void no_net_force_or_torque(void) {
    for (int c = 0; c <= LENGTH(ELASTIC); c++) {
        Specimen *s =
            c < LENGTH(ELASTIC) ? specimen_new(ELASTIC[c], 0.08, false) : viscous_specimen(false);
        const Totals totals = totals_of(s);
        const double tolerance = s->cell.bending_modulus > 0 ? 1e-3 : 1e-4;
        CHECK_BELOW(vec_norm(totals.force) / totals.size, tolerance);
        CHECK_BELOW(vec_norm(totals.torque) / (totals.size * s->cell.radius), tolerance);
        specimen_free(s);
    }
}

static void rigid_motion_changes_nothing(void) {
    const Matrix turn = matrix_rotation(vec_unit(vec(1, 2, -1)), 2);
    const Vec shift = vec(1000, -30, 7), spin = vec(0.3, 0.2, -0.4);
    for (int c = 0; c < LENGTH(ELASTIC); c++) {
        Specimen *s = specimen_new(ELASTIC[c], 0.08, false);
        const double energy = energy_of(s), size = totals_of(s).size;
        for (int i = 0; i < DATA; i++)
            s->position[i] = vec_add(matrix_apply(turn, s->position[i]), shift);
        CHECK_NEAR(energy_of(s) / energy, 1, BY_PRECISION(1e-4, 1e-10));
        CHECK_NEAR(totals_of(s).size / size, 1, BY_PRECISION(1e-3, 1e-9));
        specimen_free(s);
    }
    Specimen *s = viscous_specimen(false);
    const double size = totals_of(s).size;
    for (int i = 0; i < DATA; i++)
        s->velocity[i] = vec_add(vec_cross(spin, s->position[i]), vec(1, 2, 3));
    CHECK_BELOW(totals_of(s).size / size, 2e-3);
    specimen_free(s);
}

static void drift_follows_refresh(void) {
    Specimen *s = specimen_new(
        (Cell){KIND_RBC, .shear_modulus = 0.01, .bulk_modulus = 1, .bending_modulus = 0.1}, 0.08,
        false);
    const double before = totals_of(s).work;
    push(s, s->position, 0.02);
    const double drifted = totals_of(s).work;
    refresh(s);
    CHECK_NEAR((drifted - before) / (totals_of(s).work - before), 1, 2e-3);
    specimen_free(s);
}

static void outside_forces_add_up(void) {
    Specimen *s = specimen_new((Cell){KIND_RBC, .body_force = {{1, -2, 3}}}, 0.08, false);
    CHECK_BELOW(vec_distance(totals_of(s).force, vec_scale(134.187, s->cell.body_force)), 0.01);
    specimen_free(s);
    s = specimen_new((Cell){KIND_RBC, .pull = 0.068, .pull_axis = {{1, 0, 0}}}, 0, false);
    CHECK_NEAR(totals_of(s).size, 2 * 0.068, 1e-6);
    CHECK_BELOW(vec_norm(totals_of(s).force), 1e-6);
    specimen_free(s);
}

int main(int argc, char **argv) {
    static const Case cases[] = {
        {"known_values", known_values},
        {"force_is_minus_gradient", force_is_minus_gradient},
        {"viscous_force_is_minus_gradient", viscous_force_is_minus_gradient},
        {"dashpots_dissipate", dashpots_dissipate},
        {"thinning_is_carreau", thinning_is_carreau},
        {"no_net_force_or_torque", no_net_force_or_torque},
        {"rigid_motion_changes_nothing", rigid_motion_changes_nothing},
        {"drift_follows_refresh", drift_follows_refresh},
        {"outside_forces_add_up", outside_forces_add_up}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
