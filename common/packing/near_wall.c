#include "packing/near_wall.h"

#include "base/memory.h"
#include "models/shape.h"

/* The paper's distances, in µm: a platelet's height above the wall, and its gap to other cells. The
 * wall points under two platelets are at least a diameter plus WALL_POINT_GAP apart. */
static const double LEAST_HEIGHT = 0.3, MOST_HEIGHT = 1, CELL_GAP = 0.4, WALL_POINT_GAP = 0.8;

enum { WALL_TRIES = 400, POSE_TRIES = 4 };

typedef struct {
    Vec point, normal;
} WallPlace;

/* The immersed wall's fraction of the area where platelets may go. The rest is the box's bottom. */
static double immersed_fraction(const Problem *problem) {
    const Vec size = domain_size(&problem->domain);
    double area = 0;
    for (int i = 0; i < problem->wall.count; i++)
        area += problem->wall.area[i];
    return problem_has_bare_sides(problem) ? area / (area + size.x * size.z) : 1;
}

static WallPlace random_wall_place(const Scene *scene, double immersed, Random *random) {
    if (immersed == 1 || (immersed > 0 && random_between(random, 0, 1) < immersed)) {
        int i = random_index(random, scene->problem.wall.count);
        while (scene->problem.wall.role[i] == ROLE_END_WALL)
            i = random_index(random, scene->problem.wall.count);
        return (WallPlace){scene->problem.wall.anchor[i], scene->problem.wall.normal[i]};
    }
    const Vec size = domain_size(&scene->problem.domain);
    const double x = random_between(random, 0, size.x);
    return (WallPlace){vec(x, 0, random_between(random, 0, size.z)), vec(0, 1, 0)};
}

/* A random site of the platelet faces `wall_place`, at a random height above it. */
static Pose random_pose(const Surface *shape, WallPlace wall_place, Random *random) {
    const int site = random_index(random, shape->count);
    const Matrix facing = matrix_turning(shape->normals[site], vec_scale(-1, wall_place.normal));
    const Matrix map = matrix_product(
        matrix_rotation(wall_place.normal, random_between(random, 0, 2 * M_PI)), facing);
    const Vec lowest = vec_step(wall_place.point, random_between(random, LEAST_HEIGHT, MOST_HEIGHT),
                                wall_place.normal);
    return (Pose){vec_sub(lowest, matrix_apply(map, shape->points[site])), map};
}

static bool is_apart(const Placement *placement, Vec point, const Vec *taken, int count) {
    for (int i = 0; i < count; i++)
        if (vec_norm(domain_shortest(&placement->scene->problem.domain, vec_sub(point, taken[i]))) <
            2 * placement->radius + WALL_POINT_GAP)
            return false;
    return true;
}

static bool place_one(Placement *placement, const Surface *shape, Vec *taken, int count,
                      Random *random) {
    const double immersed = immersed_fraction(&placement->scene->problem);
    for (int attempt = 0; attempt < WALL_TRIES; attempt++) {
        const WallPlace wall_place = random_wall_place(placement->scene, immersed, random);
        for (int turn = 0; turn < POSE_TRIES && is_apart(placement, wall_place.point, taken, count);
             turn++) {
            const Pose pose = random_pose(shape, wall_place, random);
            if (placement_admits(placement, placement->count, pose, CELL_GAP, LEAST_HEIGHT)) {
                placement_put(placement, placement->count, pose);
                taken[count] = wall_place.point;
                return true;
            }
        }
    }
    return false;
}

int near_wall_place(Placement *placement, int count, Random *random) {
    Vec *taken = NEW(Vec, count);
    int placed = 0;
    for (bool fits = true; fits && placed < count; placed += fits) {
        Vec *points = shape_placed_points(&placement->cells[placed]);
        Surface shape = surface_new(points, placement->cells[placed].sites.data);
        fits = place_one(placement, &shape, taken, placed, random);
        surface_free(&shape);
        free(points);
    }
    free(taken);
    return placed;
}
