#include "gaps/boundaries.h"

#include "base/memory.h"

/* In grid spacings: how far beside a rim a point still counts as beyond that opening. */
static const double BESIDE_RIM = 2;

static Boundaries boundaries_of(const Problem *problem, bool capped) {
    const Wall *wall = &problem->wall;
    Boundaries self = {&problem->domain, wall, .points = NEW(int, wall->count)};
    Vec *anchors = NEW(Vec, wall->count);
    int count = 0;
    for (int i = 0; i < wall->count; i++)
        if (capped || wall->role[i] != ROLE_CAP) {
            anchors[count] = wall->anchor[i];
            self.points[count++] = i;
        }
    self.tree = nearest_build(anchors, count);
    free(anchors);
    return self;
}

/* To the first other part of the vessel that lies across it. */
static double room_beyond(const Problem *problem, const Opening *opening) {
    double room = INFINITY;
    for (int i = 0; i < problem->wall.count; i++) {
        const double beyond = -opening_depth(opening, problem->wall.anchor[i]);
        if (beyond > problem->domain.spacing && beyond < room &&
            opening_faces(opening, problem->wall.anchor[i], 0))
            room = beyond;
    }
    return room;
}

Boundaries boundaries_new(const Problem *problem) {
    Boundaries self = boundaries_of(problem, false);
    self.openings = problem->openings;
    self.room = NEW(double, self.opening_count = problem->opening_count);
    for (int k = 0; k < self.opening_count; k++)
        self.room[k] = room_beyond(problem, &self.openings[k]);
    return self;
}

Boundaries boundaries_capped(const Problem *problem) {
    return boundaries_of(problem, true);
}

void boundaries_free(Boundaries *boundaries) {
    nearest_free(&boundaries->tree);
    FREE_ALL(boundaries->points, boundaries->room);
}

Vec boundaries_within_openings(const Boundaries *boundaries, Vec point) {
    const double h = boundaries->domain->spacing;
    for (int k = 0; k < boundaries->opening_count; k++) {
        const Opening *opening = &boundaries->openings[k];
        const double beyond = -opening_depth(opening, point);
        if (beyond > 0 && beyond < fmin(boundaries->room[k], FARTHEST_BEYOND) &&
            opening_faces(opening, point, BESIDE_RIM * h))
            return vec_step(point, beyond, opening->normal);
    }
    return point;
}

static int nearest_wall_point(const Boundaries *boundaries, Vec point, double distance,
                              Vec *apart) {
    const Domain *domain = boundaries->domain;
    const Vec home = domain_fold(domain, point);
    int nearest = -1;
    for (int axes = 0; axes < (domain->is_open ? 1 : 8); axes++) {
        const Vec target = domain_image(domain, home, axes);
        const int found =
            axes & 2 && !domain->periodic ? -1 : nearest_find(&boundaries->tree, target, &distance);
        if (found >= 0) {
            nearest = boundaries->points[found];
            *apart = vec_sub(target, boundaries->wall->anchor[nearest]);
        }
    }
    return nearest;
}

int boundaries_nearest(const Boundaries *boundaries, Vec point, double distance) {
    return nearest_wall_point(boundaries, point, distance, &(Vec){{0}});
}

double boundaries_from_point(const Wall *wall, int point, Vec apart) {
    const double height = vec_dot(apart, wall->normal[point]),
                 aside2 = vec_dot(apart, apart) - height * height;
    return aside2 <= wall->area[point]
               ? height
               : copysign(hypot(height, sqrt(aside2) - sqrt(wall->area[point])), height);
}

static double point_to_wall(const Boundaries *boundaries, Vec point, Vec *away) {
    Vec apart = vec(0, 0, 0);
    const int nearest = nearest_wall_point(
        boundaries, boundaries_within_openings(boundaries, point), INFINITY, &apart);
    if (nearest < 0)
        return INFINITY;
    *away = boundaries->wall->normal[nearest];
    return boundaries_from_point(boundaries->wall, nearest, apart);
}

double boundaries_top(const Boundaries *boundaries) {
    return wall_is_vessel(boundaries->wall) || boundaries->domain->periodic
               ? INFINITY
               : boundaries->tree.nodes[1].high.y;
}

/* Beyond the range, the result may be less than the true distance. */
static double point_to_boundaries(const Boundaries *boundaries, Vec point, double range,
                                  Vec *away) {
    const double height = domain_size(boundaries->domain).y;
    const double to_box = boundaries->domain->periodic || boundaries->domain->is_open
                              ? INFINITY
                              : fmin(point.y, height - point.y);
    const double above = point.y - boundaries_top(boundaries);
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
