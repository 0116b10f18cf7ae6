#include "gaps/gap.h"

#include "base/bins.h"
#include "base/memory.h"
#include "meshes/intersection.h"

static double boundaries_field(const void *context, Vec point) {
    return boundaries_distance(context, point);
}

static double wall_field(const void *context, Vec point) {
    return boundaries_wall_distance(context, point);
}

double gap_to_boundaries(const Boundaries *boundaries, const Surface *surface, double bound) {
    return surface_minimum(surface, boundaries_field, boundaries, bound);
}

double gap_to_wall(const Boundaries *boundaries, const Surface *surface, double bound) {
    return surface_minimum(surface,
                           boundaries->wall->count > 0 && boundaries->wall->shape != WALL_OBSTACLES
                               ? wall_field
                               : boundaries_field,
                           boundaries, bound);
}

typedef struct {
    const Surface *surface;
    Vec shift;
} Shifted;

/* The nearest site of a thin flap may be on its far side, and a crease's normals may give the wrong
 * side. So a point that seems to be inside is measured again, exactly. */
static double signed_distance(const Surface *surface, Vec point) {
    const double distance = surface_distance(surface, point);
    return distance < 0 ? surface_exact_distance(surface, point) : distance;
}

static double shifted_field(const void *context, Vec point) {
    const Shifted *other = context;
    return signed_distance(other->surface, vec_add(point, other->shift));
}

static double search_margin(double bound) {
    return fmax(bound, 0) + GAP_BULGE;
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
                                      : signed_distance(a, vec_sub(b->points[0], shift)));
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

static bool has_opposed_normal_near(const Surface *surface, const Bins *bins, int site) {
    BinRun runs[BIN_RUNS];
    bool is_opposed = false;
    for (int r = bins_around(bins, surface->points[site], runs) - 1; r >= 0; r--)
        for (const int *other = runs[r].from; other < runs[r].to; other++)
            is_opposed |= vec_dot(surface->normals[site], surface->normals[*other]) < 0;
    return is_opposed;
}

/* A closed surface cannot cross itself without facing the other way nearby, so only the triangles
 * near opposed normals are tested. */
bool gap_crosses_itself(const Surface *surface, Vec *where) {
    const int count = surface->count;
    const Edges edges = sites_edges(count);
    double longest = 0;
    for (int e = 0; e < sites_edge_count(count); e++)
        longest = fmax(longest, vec_distance(surface->points[edges.ends[e][0]],
                                             surface->points[edges.ends[e][1]]));
    Bins bins = bins_new(surface->points, count, longest);
    bool *is_opposed = NEW(bool, count);
    for (int i = 0; i < count; i++)
        is_opposed[i] = has_opposed_normal_near(surface, &bins, i);
    Triangle *tested = NEW(Triangle, sites_triangle_count(count));
    int tested_count = 0;
    for (const Triangle *t = surface->triangles;
         t < surface->triangles + sites_triangle_count(count); t++)
        if (is_opposed[t->corner[0]] || is_opposed[t->corner[1]] || is_opposed[t->corner[2]])
            tested[tested_count++] = *t;
    const bool crosses =
        tested_count > 0 && intersection_find(surface->points, tested, tested_count, where);
    bins_free(&bins);
    FREE_ALL(is_opposed, tested);
    return crosses;
}

Surface *gap_surfaces(const Problem *problem, const Vec *positions) {
    Surface *surfaces = NEW(Surface, problem->cell_count);
    for (int c = 0; c < problem->cell_count; c++)
        surfaces[c] =
            surface_new(positions + problem->cells[c].first_site, problem->cells[c].sites.data);
    return surfaces;
}

void gap_free_surfaces(Surface *surfaces, int count) {
    for (int c = 0; c < count; c++)
        surface_free(&surfaces[c]);
    free(surfaces);
}
