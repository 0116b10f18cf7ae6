#include "setup/endothelium.h"

#include "base/fail.h"
#include "base/numbers.h"
#include "gaps/crossing.h"
#include "scene/record.h"

enum { FEWEST_POINTS = 16 };

const Option ENDOTHELIUM_OPTIONS[] = {
    {"--shape", OPTION_CHOICE, "flat|bumpy", "a plane at y = 1, or bumps from y = 0.75 to 1.75",
     .required = true},
    {"--points", OPTION_INTEGER, "N", "the number of points", .least = FEWEST_POINTS,
     .most = MOST_WALL_POINTS, .usual = "2.5 for each grid cell of the floor"},
    {"--stiffness", OPTION_QUANTITY, "Q",
     "put each point on a spring of this stiffness, as the paper does", DIM_TENSION, SIGN_POSITIVE,
     .usual = "a rigid wall", .example = "2.5dyn/cm"},
    {"--damping", OPTION_QUANTITY, "Q",
     "damp each spring, which is the paper's unless --stiffness is given", DIM_SURFACE_VISCOSITY,
     SIGN_NOT_NEGATIVE, .fallback = "0"},
    {0},
};

/* The paper's wall: 16,000 points on 80 by 80 grid cells, its spring stiffness and its heights. */
static const double POINTS_PER_GRID_CELL = 2.5, PAPER_STIFFNESS = 2.5;
static const double FLAT_HEIGHT = 1, VALLEY_HEIGHT = 0.75, BUMP_HEIGHT = 1, PATTERN_LENGTH = 16;

/* y = 0.75 + cos^2(theta - phi) sin^2(phi / 2). A larger box repeats the paper's pattern, which is
 * stretched to fit a whole number of times. Returns (dy/dx, y, dy/dz). */
static Vec bumps(Vec size, double x, double z) {
    const double kx = 2 * M_PI * fmax(1, round(size.x / PATTERN_LENGTH)) / size.x;
    const double kz = 2 * M_PI * fmax(1, round(size.z / PATTERN_LENGTH)) / size.z;
    const double skew = kx * x - kz * z, ridge = square(cos(skew)),
                 envelope = square(sin(kz * z / 2));
    return vec(BUMP_HEIGHT * -kx * sin(2 * skew) * envelope,
               VALLEY_HEIGHT + BUMP_HEIGHT * ridge * envelope,
               BUMP_HEIGHT * kz * (sin(2 * skew) * envelope + ridge * sin(kz * z) / 2));
}

/* Lays the points on a spiral that crosses the periodic box once in z and many times in x. */
void endothelium_lay(Scene *scene, double points) {
    REQUIRE(points <= MOST_WALL_POINTS,
            "the endothelium would have %.3g points, above the limit of %d", points,
            MOST_WALL_POINTS);
    scene_allocate_wall(scene, (int)fmax(FEWEST_POINTS, round(points)));
    const Wall *wall = &scene->problem.wall;
    const Vec size = domain_size(&scene->problem.domain);
    const int64_t turns = (int64_t)ceil(sqrt(wall->count * size.z / size.x) - 1e-9);
    for (int i = 0; i < wall->count; i++) {
        const double x = size.x * (double)(i * turns % wall->count) / wall->count,
                     z = size.z * i / wall->count;
        const Vec relief = wall->shape == WALL_BUMPY ? bumps(size, x, z) : vec(0, FLAT_HEIGHT, 0);
        const Vec up = vec(0 - relief.x, 1, 0 - relief.z);
        wall->anchor[i] = vec(x, relief.y, z);
        wall->normal[i] = vec_unit(up);
        wall->area[i] = vec_norm(up) * size.x * size.z / wall->count;
    }
}

void endothelium_add(Scene *scene, const Args *args) {
    Domain *domain = &scene->problem.domain;
    Wall *wall = &scene->problem.wall;
    wall_require_none(wall);
    REQUIRE(!domain->periodic,
            "an endothelium lies on the bottom wall, which a --periodic box lacks");
    wall->shape = args_choice(args, "--shape") == 0 ? WALL_FLAT : WALL_BUMPY;
    const double top = wall->shape == WALL_FLAT ? FLAT_HEIGHT : VALLEY_HEIGHT + BUMP_HEIGHT;
    REQUIRE(domain_size(domain).y > top,
            "the endothelium rises to %g um, and the box is only %g um high", top,
            domain_size(domain).y);
    if (domain->bottom_speed != 0)
        note("the endothelium is at rest, and hides the bottom wall; that is now at rest too");
    domain->bottom_speed = 0;
    domain->wall_period *= domain->top_speed != 0;
    scene->frame.bottom_speed = NAN;
    wall->damping = args_quantity(args, "--damping");
    wall->stiffness =
        args_quantity_or(args, "--stiffness", wall->damping > 0 ? PAPER_STIFFNESS : 0);
    problem_check(&scene->problem, "the endothelium");
    endothelium_lay(scene,
                    args_count_or(args, "--points",
                                  (int)lround(POINTS_PER_GRID_CELL * domain->n[0] * domain->n[2])));
    crossing_check(scene, 0);
}
