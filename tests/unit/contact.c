/* The law of contact, and what near surfaces do to each other, on any number of ranks. */
#include "base/numbers.h"
#include "check.h"
#include "forces/near_field.h"
#include "models/shape.h"

enum { MOST = 3, STEPS = 20000 };

/* A box of 10 µm, with walls in y. */
static const Domain DOMAIN = {{20, 20, 20}, 0.5, 0, 1, 1.2};
static const double RANGE = 0.4, COMPLIANCES[] = {1e-4, 0.1, 0.6667, 5, 1e3};

/* P0 is the viscosity times 0.5 / µs. */
static double law(double gap) {
    return gap < RANGE ? 0.5 * DOMAIN.viscosity * square(RANGE - gap) / (RANGE * gap) : 0;
}

static double law_integral(double gap) {
    const double step = (RANGE - gap) / STEPS;
    double sum = 0;
    for (int k = 0; k < STEPS; k++)
        sum += law(gap + (k + 0.5) * step) * step;
    return sum;
}

static double pressure_after(double gap, double before, double compliance) {
    const Constraint contact = {.length = RANGE, .scale = 0.5 * DOMAIN.viscosity, .load = before};
    return constraint_load(&contact, gap, compliance);
}

static void steady_pressure_is_the_law(void) {
    for (int k = 1; k < 20; k++) {
        const double gap = RANGE * k / 20;
        for (int c = 0; c < LENGTH(COMPLIANCES); c++)
            CHECK_NEAR(pressure_after(gap, law(gap), COMPLIANCES[c]) / law(gap), 1, 1e-9);
    }
    for (int k = 0; k < 3 * LENGTH(COMPLIANCES); k++)
        CHECK(pressure_after(RANGE * (1 + k % 3 / 2.0), 0, COMPLIANCES[k / 3]) == 0);
}

/* Even surfaces that have crossed are given the pressure of a positive gap. */
static void pressure_is_that_of_the_gap_it_leaves(void) {
    const double pressures[] = {0, 0.05, 3};
    for (int k = -4; k <= 12; k++)
        for (int trial = 0; trial < LENGTH(pressures) * LENGTH(COMPLIANCES); trial++) {
            const double gap = RANGE * k / 8, before = pressures[trial % LENGTH(pressures)],
                         compliance = COMPLIANCES[trial / LENGTH(pressures)],
                         after = pressure_after(gap, before, compliance),
                         left = gap + compliance * (after - before);
            CHECK(left > 0);
            CHECK_NEAR(after, law(left), 1e-7 * after);
        }
}

typedef struct {
    Vec force[MOST];
    double size, energy; /* the sum of the forces' magnitudes, and the energy */
    Vec slip;            /* of the first cell's lowest site */
} Totals;

static void add_totals(const NearField *near, const LocalCell *local, Totals *totals) {
    const int c = local->number;
    int lowest = 0;
    for (int i = 0; i < local->cell->sites.data; i++) {
        totals->force[c] = vec_add(totals->force[c], quad_vec(local->force[i]));
        totals->size += vec_norm(quad_vec(local->force[i]));
        lowest = local->position[i].y < local->position[lowest].y ? i : lowest;
    }
    totals->energy += near->energy[local->index];
    if (c == 0)
        totals->slip = quad_vec(local->slip[lowest]);
}

/* Cells, with their centres and a force for each area of each. */
typedef struct {
    int count;
    Cell cells[MOST];
    Vec centres[MOST], loads[MOST];
} Group;

/* The cells go to the ranks in turn, and each is turned in its own way. They are held at rest,
 * so the pressures settle to the law's. */
static Totals totals_of(Group group) {
    int owner[MOST], own = 0;
    Vec *points = NEW(Vec, (int64_t)MOST * MOST_DATA_SITES);
    for (int c = 0; c < group.count; c++) {
        owner[c] = c % ranks_count();
        Vec *shape = shape_points(&group.cells[c]);
        for (int i = 0; owner[c] == ranks_this() && i < group.cells[c].sites.data; i++)
            points[own++] =
                vec_add(group.centres[c], matrix_apply(matrix_rotation(vec(0, 0, 1), c), shape[i]));
        free(shape);
    }
    const Problem problem = {DOMAIN, group.count, .cells = group.cells};
    const Partition partition = {&problem, owner};
    const Method method = {.guards = 1 << GUARD_CONTACT, .contact_range = RANGE};
    const Subgrid subgrid = subgrid_new(KERNEL_BSPLINE, &DOMAIN);
    Vec *vectors = NEW(Vec, 5 * (int64_t)own), *still = vectors + 3 * (ptrdiff_t)own;
    State state = {.contact_load = vectors,
                   .second_contact_load = vectors + own,
                   .edge_contact_load = vectors + 2 * (ptrdiff_t)own,
                   .crease_force = vectors + 4 * (ptrdiff_t)own,
                   .constraint_motion = still,
                   .film_pressure = NEW(double, own)};
    Constraints list = {0};
    Cells cells = cells_new(&problem, &partition, (SiteArrays){points, still, points});
    NearField *near = near_field_open(&problem, &method, &subgrid, NULL, &state, &DOMAIN);
    cells_update_meshes(&cells, points);
    near_field_refresh(near, &cells);
    for (int step = 0; step < 60; step++) {
        cells_update_meshes(&cells, points);
        EACH_LOCAL_CELL(&cells, local)
            for (int i = 0; i < local->cell->sites.data; i++)
                local->force[i] = local->mesh.point[i][3] * quad_of(group.loads[local->number], 0);
        near_field_apply(near);
        nearby_cells_share_motion(&near->nearby);
        list.count = 0;
        contact_list(&near->contact, 1e9, &list);
        for (Constraint *c = list.all; c < list.all + list.count; c++)
            c->load = constraint_load(c, c->gap, 0);
        contact_store(&near->contact, &list);
    }
    Totals totals = {0};
    EACH_LOCAL_CELL(&cells, local)
        add_totals(near, local, &totals);
    ranks_sum((double *)&totals, sizeof totals / sizeof(double));
    near_field_close(near);
    cells_free(&cells);
    FREE_ALL(points, vectors, state.film_pressure, list.all);
    return totals;
}

static const Cell BALL = {KIND_SPHERE, .sites = {2400}, .radius = 2};

/* Unlike cells, of which two meet across a periodic face. */
static void contact_conserves_momentum(void) {
    const Totals totals =
        totals_of((Group){3,
                          {BALL,
                           {KIND_SPHERE, .sites = {400}, .radius = 1.2},
                           {KIND_PLATELET, .sites = {144}, .radius = 1.55}},
                          {vec(1, 5, 5), vec(7.7, 5.5, 5.4), vec(1.3, 5.2, 8.6)}});
    Vec force = vec(0, 0, 0);
    for (int c = 0; c < 3; c++) {
        CHECK(vec_norm(totals.force[c]) > 0.01 * totals.size);
        force = vec_add(force, totals.force[c]);
    }
    CHECK_BELOW(vec_norm(force) / totals.size, BY_PRECISION(1e-6, 1e-12));
}

/* Sums over the zones of the sphere, by their angle from its lowest point. */
static void contact_with_a_wall_is_exact(void) {
    enum { ZONES = 200 };
    const double a = BALL.radius, gap = 0.15;
    double force = 0, energy = 0;
    for (int k = 0; k < ZONES; k++) {
        const double angle = (k + 0.5) / ZONES, area = 2 * M_PI * a * a * sin(angle) / ZONES,
                     there = gap + a * (1 - cos(angle));
        force += area * law(there);
        energy += area * law_integral(there);
    }
    for (int top = 0; top < 2; top++) {
        const double y = top ? 10 - BALL.radius - gap : BALL.radius + gap;
        const Totals totals = totals_of((Group){1, {BALL}, {vec(5, y, 5)}});
        CHECK_NEAR(totals.force[0].y / force, top ? -1 : 1, 0.01);
        CHECK_NEAR(totals.energy / energy, 1, 0.01);
    }
}

/* With centres d apart, a zone of one ball is at a distance r from the other's centre. */
static void contact_of_balls_is_exact(void) {
    const double a = BALL.radius, gap = 0.15, d = 2 * a + gap, shift = 0.005;
    double force = 0;
    for (int k = 0; k < STEPS; k++) {
        const double angle = (k + 0.5) / STEPS, area = 2 * M_PI * a * a * sin(angle) / STEPS,
                     along = d - a * cos(angle), r = hypot(along, a * sin(angle));
        force += area * law(r - a) * along / r;
    }
    Totals at[3];
    for (int i = 0; i < 3; i++)
        at[i] = totals_of(
            (Group){2, {BALL, BALL}, {vec(2.5, 5, 5), vec(2.5 + d + (i - 1) * shift, 5, 5)}});
    CHECK_NEAR(at[1].force[1].x / force, 1, 0.01);
    CHECK_NEAR(at[1].force[1].x / ((at[0].energy - at[2].energy) / (2 * shift)), 1, 0.01);
}

/* A ball gets the slip of the force on the ball below it, and that of its own image in a wall. */
static void slip_crosses_a_gap(void) {
    const Subgrid subgrid = subgrid_new(KERNEL_BSPLINE, &DOMAIN);
    const Vec up = vec(0, 1, 0), load = vec(1, 0, -2);
    const double gap = 0.45, a = BALL.radius;
    const Totals balls = totals_of((Group){
        2, {BALL, BALL}, {vec(5, 2.8 + 2 * a + gap, 5), vec(5, 2.8, 5)}, {vec(0, 0, 0), load}});
    const Totals wall = totals_of((Group){1, {BALL}, {vec(5, a + gap / 2, 5)}, {load}});
    const double slip = subgrid_slip(&subgrid, gap, up);
    for (int axis = 0; axis < 3; axis += 2) {
        CHECK_NEAR(balls.slip.at[axis] / (slip * load.at[axis]), 1, 0.03);
        CHECK_NEAR(wall.slip.at[axis] / (slip * load.at[axis]), -1, 0.03);
    }
}

int main(int argc, char **argv) {
    static const Case cases[] = {
        {"steady_pressure_is_the_law", steady_pressure_is_the_law},
        {"pressure_is_that_of_the_gap_it_leaves", pressure_is_that_of_the_gap_it_leaves},
        {"contact_conserves_momentum", contact_conserves_momentum},
        {"contact_with_a_wall_is_exact", contact_with_a_wall_is_exact},
        {"contact_of_balls_is_exact", contact_of_balls_is_exact},
        {"slip_crosses_a_gap", slip_crosses_a_gap}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
