/* The gaps between surfaces. */
#include "check.h"
#include "gaps/gap.h"
#include "models/shape.h"

enum { DATA = 1200 };

static Surface ball(Vec centre, double radius) {
    Vec *points = shape_points(&(Cell){KIND_SPHERE, .sites = {DATA}, .radius = radius});
    for (int i = 0; i < DATA; i++)
        points[i] = vec_add(points[i], centre);
    const Surface surface = surface_new(points, DATA);
    free(points);
    return surface;
}

static void gaps_of_balls(void) {
    const Domain domain = {{40, 40, 40}, 0.5};
    Surface fixed = ball(vec(1, 10, 19), 3);
    const double distances[] = {8, 5.3, 5.02, 4.7};
    for (int d = 0; d < LENGTH(distances); d++) {
        Surface other =
            ball(vec_step(vec(61, 10, -21), distances[d], vec_unit(vec(-2, 1, 1.5))), 2);
        CHECK_NEAR(gap_between(&domain, &fixed, &other, INFINITY), distances[d] - 5, 2e-3);
        surface_free(&other);
    }
    Surface inner = ball(vec(1.2, 10, 19), 1);
    CHECK(gap_between(&domain, &fixed, &inner, 0) < 0 &&
          gap_between(&domain, &inner, &fixed, 0) < 0);
    CHECK_NEAR(gap_between(&domain, &fixed, &fixed, INFINITY), 14, 2e-3);
    surface_free(&inner);
    surface_free(&fixed);
}

/* Five times as long as it is wide, so that its triangles are slivers. */
static void distances_of_a_long_cell(void) {
    enum { COUNT = 400 };
    const Vec axes = vec(10, 2, 2);
    Vec *sites = sites_spiral(COUNT), *targets = sites_spiral(301), points[COUNT];
    for (int i = 0; i < COUNT; i++)
        points[i] = matrix_apply(matrix_diagonal(axes), sites[i]);
    const Matrix to_normal = matrix_diagonal(vec(1 / axes.x, 1 / axes.y, 1 / axes.z));
    Surface surface = surface_new(points, COUNT);
    for (int i = 0; i < COUNT; i++)
        CHECK_BELOW(vec_distance(surface.normals[i], vec_unit(matrix_apply(to_normal, sites[i]))),
                    1e-12);
    for (int t = 0; t < 301; t++) {
        const Vec above = vec_step(matrix_apply(matrix_diagonal(axes), targets[t]), 0.1,
                                   vec_unit(matrix_apply(to_normal, targets[t])));
        CHECK_NEAR(surface_distance(&surface, above), 0.1, 0.02);
    }
    surface_free(&surface);
    free(sites);
    free(targets);
}

int main(int argc, char **argv) {
    static const Case cases[] = {{"gaps_of_balls", gaps_of_balls},
                                 {"distances_of_a_long_cell", distances_of_a_long_cell}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
