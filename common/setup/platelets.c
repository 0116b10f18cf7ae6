#include "setup/platelets.h"

#include "base/fail.h"
#include "base/memory.h"

/* In µm: from the wall, from other cells, and between the wall points beyond a diameter. */
static const double LEAST_HEIGHT = 0.3, MOST_HEIGHT = 1, CELL_GAP = 0.4, SITE_GAP = 0.8;

enum { WALL_TRIES = 400, TURN_TRIES = 4 };

typedef struct {
    Vec point, normal;
} Footing;

/* On the immersed wall, or else on the bottom of the box. */
static Footing random_footing(const Scene *scene, Random *random) {
    if (scene->wall.count > 0) {
        const int i = random_index(random, scene->wall.count);
        return (Footing){scene->wall.anchor[i], scene->wall.normal[i]};
    }
    const Vec size = domain_size(&scene->domain);
    const double x = random_between(random, 0, size.x);
    return (Footing){vec(x, 0, random_between(random, 0, size.z)), vec(0, 1, 0)};
}

/* A random site of the platelet faces the footing, at a random height. */
static Pose random_pose(const Crowd *crowd, const Vec *normals, Footing footing, Random *random) {
    const int site = random_index(random, crowd->cell.sites.data);
    const Matrix facing = matrix_turning(normals[site], vec_scale(-1, footing.normal));
    const Matrix map = matrix_product(
        matrix_rotation(footing.normal, random_between(random, 0, 2 * M_PI)), facing);
    const Vec lowest =
        vec_step(footing.point, random_between(random, LEAST_HEIGHT, MOST_HEIGHT), footing.normal);
    return (Pose){vec_sub(lowest, matrix_apply(map, crowd->shape[site])), map};
}

static bool is_apart(const Crowd *crowd, Vec point, const Vec *taken, int count) {
    for (int i = 0; i < count; i++)
        if (vec_norm(domain_shortest(&crowd->scene->domain, vec_sub(point, taken[i]))) <
            2 * crowd->cell.radius + SITE_GAP)
            return false;
    return true;
}

static bool place_one(Crowd *crowd, const Vec *normals, Vec *taken, int count, Random *random) {
    for (int attempt = 0; attempt < WALL_TRIES; attempt++) {
        const Footing footing = random_footing(crowd->scene, random);
        for (int turn = 0; turn < TURN_TRIES && is_apart(crowd, footing.point, taken, count);
             turn++) {
            const Pose pose = random_pose(crowd, normals, footing, random);
            if (crowd_admits(crowd, pose, CELL_GAP, LEAST_HEIGHT, -1)) {
                crowd_put(crowd, crowd->count, pose);
                taken[count] = footing.point;
                return true;
            }
        }
    }
    return false;
}

void platelets_place_at_wall(Crowd *crowd, int count, Random *random) {
    Vec *normals = NEW(Vec, crowd->cell.sites.data), *taken = NEW(Vec, count);
    surface_normals(crowd->shape, crowd->cell.sites.data, normals);
    for (int placed = 0; placed < count; placed++)
        REQUIRE(place_one(crowd, normals, taken, placed, random),
                "there is room at the wall for only %d of %d platelets; ask for fewer, or settle "
                "the red cells longer",
                placed, count);
    free(normals);
    free(taken);
}
