/* Receptors, the clocks of their bonds, and the energy of aggregation. */
#include "adhesion/attraction.h"
#include "adhesion/kinetics.h"
#include "adhesion/receptors.h"
#include "base/numbers.h"
#include "check.h"
#include "membrane/surface.h"
#include "models/shape.h"

static const double KT = 4.282e-6;

/* Starts with every receptor bound under a load, and returns their mean lifetime. It also gives the
 * share that outlast the time `expected`. */
static double mean_lifetime(Injury injury, double load, double expected, double *outlasting) {
    enum { RECEPTORS = 10000, STEPS_IN_LIFE = 20 };
    Cell cell = {KIND_WBC, .sites = {100}, .radius = 1, .receptors = RECEPTORS};
    const Problem problem = {
        .cell_count = 1, .site_count = 100, .cells = &cell, .injury_count = 1, .injuries = &injury};
    State state = {0};
    state_resize(&state, problem_counts(&problem));
    kinetics_adopt(&state, 1e4 * load);
    for (int r = 0; r < RECEPTORS; r++) {
        state.bond_injury[r] = 0;
        state.bond_force[r] = vec(load, 0, 0);
    }
    const Adhesion adhesion = {&(Cells){&problem, .passages = &(Passage){0}}, &state,
                               .targets = NEW(BindingTargets, 100)};
    for (int i = 0; i < 100; i++)
        adhesion.targets[i].slot = NO_SLOT;
    const AdhesiveCell adhesive = {&(LocalCell){&cell}, receptors_points(&cell)};
    const double dt = expected / STEPS_IN_LIFE;
    double lived = RECEPTORS * dt / 2;
    for (int step = 1, bound = 1; bound > 0; step++) {
        kinetics_step(&adhesion, &adhesive, dt);
        bound = 0;
        for (int r = 0; r < RECEPTORS; r++)
            bound += state.bond_injury[r] == 0;
        lived += bound * dt;
        *outlasting = step == STEPS_IN_LIFE ? (double)bound / RECEPTORS : *outlasting;
    }
    state_free(&state);
    free(adhesion.targets);
    return lived / RECEPTORS;
}

/* The second is a catch bond, which lasts longest near 12 pN. */
static void lifetimes(void) {
    const Injury slip = {.off_rate = 5.47e-6, .compliance = 0.71e-3},
                 catch = {.off_rate = 0.25e-6,
                          .compliance = 0.51e-3,
                          .catch_rate = 120e-6,
                          .catch_compliance = 2.17e-3};
    for (int pn = 0; pn <= 36; pn += 12) {
        const double load = 1e-3 * pn, bell = 1 / (5.47e-6 * exp(0.71e-3 * load / KT)),
                     two_paths = 1 / (0.25e-6 * exp(0.51e-3 * load / KT) +
                                      120e-6 * exp(-2.17e-3 * load / KT));
        double outlasting = 0;
        CHECK_NEAR(mean_lifetime(slip, load, bell, &outlasting) / bell, 1, 0.03);
        CHECK_NEAR(outlasting, exp(-1), 0.015);
        CHECK_NEAR(mean_lifetime(catch, load, two_paths, &outlasting) / two_paths, 1, 0.03);
    }
}

/* The faces are the part within 1 µm of the axis. */
static void receptors(void) {
    const Cell coarse = {KIND_PLATELET, .sites = {400}, .radius = 1.55, .receptors = 2000};
    Cell fine = coarse;
    fine.sites.data = 3000;
    Vec *few = shape_points(&coarse), *many = shape_points(&fine), *normals = NEW(Vec, 3000);
    double *areas = NEW(double, 3000), faces = 0, on_faces = 0, farthest = 0;
    surface_site_areas(many, 3000, normals, areas);
    for (int i = 0; i < 3000; i++)
        faces += (hypot(many[i].x, many[i].z) < 1) * areas[i] / shape_area(&fine);
    for (int r = 0; r < fine.receptors; r++) {
        const Vec point = surface_point_value(many, receptors_points(&fine)[r]);
        on_faces += (hypot(point.x, point.z) < 1) / 2000.0;
        farthest = fmax(
            farthest, vec_distance(point, surface_point_value(few, receptors_points(&coarse)[r])));
    }
    CHECK_NEAR(on_faces, faces, 0.015);
    CHECK_BELOW(farthest, 0.03);
    FREE_ALL(few, many, normals, areas);
}

/* Two thin discs, of which one is turned, are drawn apart from the bottom of the well. */
static double work_on_discs(double spacing, int sites, double radius) {
    enum { STEPS = 20 };
    Cell discs[2] = {{KIND_RBC, .sites = {sites}, .radius = radius},
                     {KIND_RBC, .sites = {sites}, .radius = radius}};
    const Problem problem = {{{400, 400, 400}, spacing, .aggregation = 2e-3}, 2, 2 * sites, discs};
    const double thickness = 3, bottom = 0.02, step = 2 * fmax(spacing, 0.2) / STEPS;
    Vec *points = NEW(Vec, 2 * (int64_t)sites);
    double work = 0;
    LocalCell locals[2] = {{&discs[0], 0, 0, points, NULL, points},
                           {&discs[1], 1, 1, points + sites, NULL, points + sites}};
    Cells cells = {&problem,
                   .count = 2,
                   .site_count = 2 * sites,
                   .locals = locals,
                   .position = points,
                   .images = &problem.domain.images,
                   .refresh_offset = &problem.domain.images.offset};
    const Attraction attraction = attraction_new(&problem.domain, bottom);
    Pairs pairs = {0};
    for (int s = 0; s < STEPS; s++) {
        for (int i = 0; i < 2 * sites; i++) {
            const int upper = i / sites;
            const Vec p =
                matrix_apply(matrix_rotation(vec(0, 0, 1), upper), sites_places(sites)[i % sites]);
            points[i] = vec(20 + radius * p.x, 20 - radius * p.y,
                            20 + upper * (thickness + bottom + (s + 0.5) * step) -
                                thickness / 2 * clamp(radius * p.z / 2, -1, 1));
        }
        cells_measure(&cells);
        attraction_find(&attraction, &cells, &pairs);
        for (const Pair *pair = pairs.all; pair < pairs.all + pairs.count; pair++)
            work +=
                (pair->local ? 1 : -1) * step * attraction_force(&attraction, pair, pair->gap).z;
    }
    FREE_ALL(points, cells.normal, cells.area, pairs.all);
    return work;
}

/* Each has a flat face of radius r = sqrt(R^2 - 4), and its rim adds work in proportion to r. Two
 * sizes tell that from the faces' part. */
static void work_of_parting(void) {
    const double spacings[] = {0.5, 0.3, 0.2, 0.125}, small = sqrt(5 * 5 - 4),
                 large = sqrt(9 * 9 - 4);
    const int sites[] = {1500, 6000, 2500, 4000};
    for (int k = 0; k < LENGTH(sites); k++) {
        const double slope = (work_on_discs(spacings[k], sites[k], 9) / large -
                              work_on_discs(spacings[k], sites[k] * 25 / 81, 5) / small) /
                             (large - small);
        printf("%.4g uJ/m2 at a spacing of %g um, with %d sites\n", 1e3 * slope / M_PI, spacings[k],
               sites[k]);
        CHECK_NEAR(slope / M_PI, 2e-3, 1e-4);
    }
}

int main(int argc, char **argv) {
    static const Case cases[] = {
        {"lifetimes", lifetimes}, {"receptors", receptors}, {"work_of_parting", work_of_parting}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
