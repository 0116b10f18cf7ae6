#include "gaps/gap.h"

#include "base/fail.h"
#include "base/memory.h"

Boundaries boundaries_new(const Scene *scene) {
    return (Boundaries){&scene->domain, &scene->wall,
                        nearest_build(scene->wall.anchor, scene->wall.count)};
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

/* Beyond the range, it may be less than the truth. */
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

static double boundaries_field(const void *context, Vec point) {
    return boundaries_distance(context, point);
}

static double wall_field(const void *context, Vec point) {
    Vec away;
    return point_to_wall(context, point, &away);
}

double gap_to_boundaries(const Boundaries *boundaries, const Surface *surface, double bound) {
    return surface_minimum(surface, boundaries_field, boundaries, bound);
}

double gap_to_wall(const Boundaries *boundaries, const Surface *surface, double bound) {
    return surface_minimum(surface, boundaries->wall->count ? wall_field : boundaries_field,
                           boundaries, bound);
}

typedef struct {
    const Surface *surface;
    Vec shift;
} Shifted;

static double shifted_field(const void *context, Vec point) {
    const Shifted *other = context;
    return surface_distance(other->surface, vec_add(point, other->shift));
}

/* A surface bulges a little beyond the box of its sites. */
static double search_margin(double bound) {
    return fmax(bound, 0) + 0.1;
}

/* Either surface may be the inner one, so overlapping boxes are searched both ways. */
static double gap_at_shift(const Surface *a, Vec shift, const Surface *b, double bound) {
    const double apart = bounds_distance(&a->bounds, shift, &b->bounds);
    if (apart > search_margin(bound))
        return bound;
    bound = surface_minimum(a, shifted_field, &(Shifted){b, shift}, bound);
    if (apart == 0)
        bound = fmin(bound, bound < 0 ? surface_minimum(b, shifted_field,
                                                        &(Shifted){a, vec_scale(-1, shift)}, bound)
                                      : surface_distance(a, vec_sub(b->points[0], shift)));
    return bound;
}

double gap_between(const Domain *domain, const Surface *a, const Surface *b, double bound) {
    Vec shifts[MOST_IMAGES];
    const double margin = fmin(search_margin(bound), vec_norm(domain_size(domain)));
    const int images = domain_images_near(domain, &a->bounds, &b->bounds, margin, shifts);
    for (int i = 0; i < images; i++)
        if (a != b || vec_norm(shifts[i]) > 0)
            bound = gap_at_shift(a, shifts[i], b, bound);
    return bound;
}

Surface *gap_surfaces(const Scene *scene, const Frame *frame) {
    Surface *surfaces = NEW(Surface, scene->cell_count);
    for (int c = 0; c < scene->cell_count; c++)
        surfaces[c] =
            surface_new(frame->position + scene->cells[c].first_site, scene->cells[c].sites.data);
    return surfaces;
}

void gap_free_surfaces(Surface *surfaces, int count) {
    for (int c = 0; c < count; c++)
        surface_free(&surfaces[c]);
    free(surfaces);
}

void gap_check(const Scene *scene, int first) {
    Boundaries boundaries = boundaries_new(scene);
    Surface *surfaces = gap_surfaces(scene, &scene->frame);
    for (int c = first; c < scene->cell_count; c++) {
        const char *kind = KIND_NAMES[scene->cells[c].kind];
        const double to_wall = gap_to_boundaries(&boundaries, &surfaces[c], 0);
        REQUIRE(to_wall >= 0, "cell %d (%s) goes %.3g um through a wall", c, kind, -to_wall);
        REQUIRE(gap_between(&scene->domain, &surfaces[c], &surfaces[c], 0) >= 0,
                "cell %d (%s) overlaps its own periodic image; the box is too small", c, kind);
        for (int other = 0; other < c; other++) {
            const double gap = gap_between(&scene->domain, &surfaces[c], &surfaces[other], 0);
            REQUIRE(gap >= 0, "cell %d (%s) overlaps cell %d (%s) by %.3g um", c, kind, other,
                    KIND_NAMES[scene->cells[other].kind], -gap);
        }
    }
    gap_free_surfaces(surfaces, scene->cell_count);
    boundaries_free(&boundaries);
}
