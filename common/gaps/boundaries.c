#include "gaps/boundaries.h"

Boundaries boundaries_new(const Problem *problem) {
    return (Boundaries){&problem->domain, &problem->wall,
                        nearest_build(problem->wall.anchor, problem->wall.count)};
}

void boundaries_free(Boundaries *boundaries) {
    nearest_free(&boundaries->tree);
}

static int nearest_wall_point(const Boundaries *boundaries, Vec point, Vec *apart) {
    const Domain *domain = boundaries->domain;
    const Vec home = domain_fold(domain, point);
    double distance = INFINITY;
    int nearest = -1;
    for (int axes = 0; axes < 8; axes++) {
        const Vec target = domain_image(domain, home, axes);
        const int found =
            axes & 2 && !domain->periodic ? -1 : nearest_find(&boundaries->tree, target, &distance);
        if (found >= 0) {
            nearest = found;
            *apart = vec_sub(target, boundaries->wall->anchor[found]);
        }
    }
    return nearest;
}

/* A wall point stands for a small disc across its normal. */
static double point_to_wall(const Boundaries *boundaries, Vec point, Vec *away) {
    Vec apart = vec(0, 0, 0);
    const int nearest = nearest_wall_point(boundaries, point, &apart);
    if (nearest < 0)
        return INFINITY;
    *away = boundaries->wall->normal[nearest];
    const double height = vec_dot(apart, *away);
    const double aside = sqrt(fmax(vec_dot(apart, apart) - height * height, 0));
    return copysign(hypot(height, fmax(aside - sqrt(boundaries->wall->area[nearest]), 0)), height);
}

/* Beyond the range, the result may be less than the true distance. */
static double point_to_boundaries(const Boundaries *boundaries, Vec point, double range,
                                  Vec *away) {
    const double height = domain_size(boundaries->domain).y;
    const double to_box = boundaries->domain->periodic ? INFINITY : fmin(point.y, height - point.y);
    const double above =
        wall_is_vessel(boundaries->wall) ? 0 : point.y - boundaries->tree.nodes[1].high.y;
    const double to_wall = above > range ? above : point_to_wall(boundaries, point, away);
    if (to_box < to_wall)
        *away = vec(0, point.y < height / 2 ? 1 : -1, 0);
    return fmin(to_box, to_wall);
}

double boundaries_distance(const Boundaries *boundaries, Vec point) {
    Vec away;
    return point_to_boundaries(boundaries, point, INFINITY, &away);
}

bool boundaries_next_is_near(const Boundaries *boundaries, Clearance *clearance, Vec point,
                             double range, Vec *away) {
    if (clearance->distance - vec_distance(point, clearance->point) > range)
        return false;
    *clearance = (Clearance){point, point_to_boundaries(boundaries, point, range, away)};
    return clearance->distance < range;
}

double boundaries_wall_distance(const Boundaries *boundaries, Vec point) {
    Vec away;
    return point_to_wall(boundaries, point, &away);
}
