/* The side of a wall that a point is on, beside acute edges. */
#include "gaps/boundaries.h"
#include "base/numbers.h"
#include "base/random.h"
#include "check.h"
#include "rbf/sites.h"
#include "scene/scene.h"

enum { SITES = 1500, TRIALS = 50000 };

static const Domain DOMAIN = {{40, 40, 40}, 0.5, 0, 1, 1};
static const double RADIUS = 4;

/* Two balls whose surfaces meet at 37 degrees. The wall is their union if `sense` is 1, which has a
 * groove, or their intersection if it is -1, which has a knife's edge. */
static void check_two_balls(double sense) {
    const Vec middle = vec(10, 10, 10), half = vec_scale(0.95 * RADIUS, vec_unit(vec(3, 1, 2))),
              centres[] = {vec_add(middle, half), vec_sub(middle, half)};
    Scene scene = scene_new(&DOMAIN);
    const Wall *wall = &scene.problem.wall;
    scene_allocate_wall(&scene, 2 * SITES);
    int count = 0;
    for (int i = 0; i < 2 * SITES; i++) {
        const Vec normal = sites_places(SITES)[i / 2],
                  point = vec_step(centres[i % 2], RADIUS, normal);
        if (sense * (vec_distance(point, centres[1 - i % 2]) - RADIUS) < 0)
            continue;
        wall->anchor[count] = point;
        wall->normal[count] = normal;
        wall->area[count++] = 4 * M_PI * square(RADIUS) / SITES;
    }
    scene_allocate_wall(&scene, count);
    Boundaries boundaries = boundaries_new(&scene.problem);
    Random random = random_start(1, "points");
    int wrong = 0;
    for (int k = 0; k < TRIALS; k++) {
        const Vec point =
            vec_step(middle, random_between(&random, 0, 6), random_direction(&random));
        const double exact = sense * fmin(sense * (vec_distance(point, centres[0]) - RADIUS),
                                          sense * (vec_distance(point, centres[1]) - RADIUS));
        wrong += fabs(exact) > DOMAIN.spacing &&
                 exact * boundaries_wall_distance(&boundaries, point) <= 0;
    }
    CHECK_BELOW(wrong, 0);
    boundaries_free(&boundaries);
    scene_free(&scene);
}

static void sides_of_acute_edges(void) {
    check_two_balls(1);
    check_two_balls(-1);
}

int main(int argc, char **argv) {
    static const Case cases[] = {{"sides_of_acute_edges", sides_of_acute_edges}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
