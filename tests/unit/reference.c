/* The shapes and the forces of a membrane's global interpolant. */
#include "base/numbers.h"
#include "check.h"
#include "models/shape.h"
#include "reference/batch.h"
#include "reference/measure.h"
#include "wave.h"

enum { DATA = 1200, SAMPLE = 6000 };

/* One cell, in a batch of its own. */
typedef struct {
    Cell cell;
    Vec rest[DATA], position[DATA], velocity[DATA];
    LocalCell local;
    OperatorCache *cache;
    Batches batches;
    Batch *batch;
} Specimen;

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
    s->local = (LocalCell){&s->cell, 0, 0, s->position, s->velocity};
    s->batches = batches_new(&(Cells){.count = 1, .locals = &s->local}, s->cache,
                             dense ? BATCHES_DENSE : BATCHES_SHARED);
    s->batch = s->batches.batches;
    batch_take_shape(s->batch, false);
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
                probe(block->local->cell,
                      contour_point(kind_of(block->local->cell)->shape, block->local->cell->radius,
                                    totals->sites[sites_in_half(site, block->half, SAMPLE)])));
    }
}

static Totals totals_of(Specimen *s) {
    Totals totals = {s, sites_spiral(SAMPLE)};
    batch_loads(s->batch, AT_SAMPLE_SITES, 1, add_load, &totals);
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
    batch_take_shape(s->batch, false);
    return measure_energy(s->batch, 0);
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
        {"no_net_force_or_torque", no_net_force_or_torque},
        {"rigid_motion_changes_nothing", rigid_motion_changes_nothing},
        {"outside_forces_add_up", outside_forces_add_up}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
