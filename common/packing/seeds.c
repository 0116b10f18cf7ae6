#include "packing/seeds.h"

#include "base/memory.h"

enum { SEED_TRIES = 20000, SCATTER_CHOICES = 8 };

/* The centres chosen so far. */
typedef struct {
    const Domain *domain;
    Pose *poses;
    int count;
    double spacing; /* the distance between centres, if all were evenly spread */
    Boxes boxes;
} Seeds;

static Seeds seeds_new(const Placement *placement, int count) {
    const Problem *problem = &placement->scene->problem;
    const double spacing = cbrt(problem_blood_volume(problem) / count);
    return (Seeds){&problem->domain, NEW(Pose, count), 0, spacing,
                   domain_boxes(&problem->domain, spacing, count)};
}

static void seeds_add(Seeds *self, Pose pose) {
    boxes_add(&self->boxes, self->count, &(Bounds){pose.centre, pose.centre});
    self->poses[self->count++] = pose;
}

/* The distance from `point` to the nearest seed. The search widens until one is within its
 * radius. */
static double distance_to_seeds(Seeds *self, Vec point) {
    double least = INFINITY, reach = self->spacing / 2;
    while (self->count > 0 && least > reach) {
        reach *= 2;
        for (int i = boxes_near(&self->boxes, &(Bounds){point, point}, reach) - 1; i >= 0; i--)
            least =
                fmin(least,
                     vec_norm(domain_shortest(
                         self->domain, vec_sub(point, self->poses[self->boxes.found[i]].centre))));
    }
    return least;
}

/* Whether a ball at `point` is clear of the walls and of the existing cells. */
static bool is_clear(const Placement *placement, Vec point, double radius) {
    if (boundaries_distance(&placement->boundaries, point) < radius)
        return false;
    const Bounds at_point = {point, point};
    for (int k = boxes_near(placement->boxes, &at_point, radius) - 1; k >= 0; k--) {
        const int c = placement->boxes->found[k];
        Vec shifts[MOST_IMAGES];
        const int images = c < placement->count
                               ? domain_images_near(&placement->scene->problem.domain, &at_point,
                                                    &placement->surfaces[c].bounds, radius, shifts)
                               : 0;
        for (int i = 0; i < images; i++)
            if (surface_distance(&placement->surfaces[c], vec_add(point, shifts[i])) < radius)
                return false;
    }
    return true;
}

/* Best-candidate sampling: of a few random points, each seed takes the farthest from the others. */
Pose *seeds_scatter(const Placement *placement, int count, Random *random) {
    Seeds self = seeds_new(placement, count);
    while (self.count < count) {
        Pose pose = {0};
        double best = -1;
        for (int tries = 0, choices = 0; choices < SCATTER_CHOICES && tries < SEED_TRIES; tries++) {
            Vec point = domain_size(self.domain);
            for (int a = 0; a < 3; a++)
                point.at[a] *= random_between(random, 0, 1);
            if (!is_clear(placement, point, SEED_SCALE * placement->cells[self.count].radius))
                continue;
            choices++;
            const double distance = distance_to_seeds(&self, point);
            if (distance > best) {
                best = distance;
                pose.centre = point;
            }
        }
        if (best < 0)
            placement_fail(placement, count, "there is no open space");
        pose.map = random_rotation(random);
        seeds_add(&self, pose);
    }
    boxes_free(&self.boxes);
    return self.poses;
}

Pose *seeds_near(const Placement *placement, const Pose *poses, int count, Random *random) {
    Seeds self = seeds_new(placement, count);
    for (int c = 0; c < count; c++) {
        const double radius = 1.05 * SEED_SCALE * placement->cells[c].radius,
                     apart = radius + 1.05 * SEED_SCALE * placement->radius;
        Pose seed = poses[c];
        for (int tries = 1; !is_clear(placement, seed.centre, radius) ||
                            distance_to_seeds(&self, seed.centre) < apart;
             tries++) {
            if (tries == SEED_TRIES)
                placement_fail(placement, count, "there is no open space");
            seed.centre =
                vec_step(poses[c].centre, 0.1 * radius * sqrt(tries), random_direction(random));
        }
        seeds_add(&self, seed);
    }
    boxes_free(&self.boxes);
    return self.poses;
}
