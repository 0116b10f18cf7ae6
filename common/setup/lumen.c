#include "setup/lumen.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "base/text.h"

/* As a share of the length: corners this near to an end lie on it, and to each other are one. */
static const double AT_END = 1e-4, WELD = 1e-7;

static Bounds bounds_of_facets(const Facets *facets) {
    return bounds_of(facets->all->corner, 3 * facets->count);
}

static void place_in_box(Facets *facets, const Domain *domain, double scale, const char *name) {
    const Bounds bounds = bounds_of_facets(facets);
    const Vec extent = vec_sub(bounds.high, bounds.low), size = domain_size(domain);
    REQUIRE(fmin(extent.x, fmin(extent.y, extent.z)) > 1e-6 * vec_norm(extent),
            "'%s' is flat, and encloses nothing", name);
    const double along = size.x / extent.x, margin = 2 * domain->spacing;
    const double widest = fmin((size.y - margin) / extent.y, (size.z - margin) / extent.z);
    REQUIRE(scale <= widest * (1 + 1e-9),
            "at --scale %g, '%s' is %.4g by %.4g um across, which needs a box %.4g by %.4g um in y "
            "and z",
            scale, name, scale * extent.y, scale * extent.z, scale * extent.y + margin,
            scale * extent.z + margin);
    const double across = scale > 0 ? scale : fmin(along, widest);
    const Matrix map = matrix_diagonal(vec(along, across, across));
    for (int f = 0; f < facets->count; f++)
        for (int k = 0; k < 3; k++) {
            Vec *corner = &facets->all[f].corner[k];
            *corner =
                vec_step(matrix_apply(map, vec_sub(*corner, bounds_middle(&bounds))), 0.5, size);
        }
}

/* -1 between the ends. */
static int end_of(Vec point, double length) {
    return point.x < AT_END * length ? 0 : point.x > (1 - AT_END) * length ? 1 : -1;
}

static int compare_corners(Vec a, Vec b) {
    for (int axis = 0; axis < 3; axis++)
        if (a.at[axis] != b.at[axis])
            return a.at[axis] < b.at[axis] ? -1 : 1;
    return 0;
}

/* Also rounds the corners, so that shared ones are equal, and drops the facets that collapse. */
static void drop_caps(Facets *facets, double length) {
    int kept = 0;
    for (int f = 0; f < facets->count; f++) {
        Facet facet = facets->all[f];
        for (int k = 0; k < 9; k++)
            facet.corner[k / 3].at[k % 3] =
                WELD * length * round(facet.corner[k / 3].at[k % 3] / (WELD * length));
        bool cap = end_of(facet.corner[0], length) >= 0, collapsed = false;
        for (int k = 0; k < 3; k++) {
            cap = cap && end_of(facet.corner[k], length) == end_of(facet.corner[0], length);
            collapsed =
                collapsed || compare_corners(facet.corner[k], facet.corner[(k + 1) % 3]) == 0;
        }
        if (!cap && !collapsed)
            facets->all[kept++] = facet;
    }
    facets->count = kept;
}

typedef struct {
    Vec low, high; /* its ends, in the order of compare_corners */
    int facet;
    bool reversed; /* the facet runs from high to low */
} Edge;

static int compare_edges(const void *first, const void *second) {
    const Edge *a = first, *b = second;
    const int order = compare_corners(a->low, b->low);
    return order ? order : compare_corners(a->high, b->high);
}

/* Facets that share edges, as a forest: whether each is wound against its parent. */
typedef struct {
    int parent;
    bool against;
} WindingForest;

static WindingForest root_of(WindingForest *forest, int facet) {
    WindingForest root = {facet, false};
    while (forest[root.parent].parent != root.parent) {
        WindingForest *own = &forest[root.parent];
        *own = (WindingForest){forest[own->parent].parent,
                               own->against != forest[own->parent].against};
        root = (WindingForest){own->parent, root.against != own->against};
    }
    return root;
}

typedef struct {
    Facets *facets;
    const char *name;
    char axis; /* of the file, that is now x */
    double length, tolerance;
    Edge *edges;
    int rim_count; /* the open edges, which are moved to the front */
    WindingForest *forest;
} Survey;

static void join_facets(Survey *survey) {
    const int count = 3 * survey->facets->count;
    Edge *edges = survey->edges;
    for (int e = 0; e < count; e++) {
        const Vec from = survey->facets->all[e / 3].corner[e % 3],
                  to = survey->facets->all[e / 3].corner[(e + 1) % 3];
        edges[e] = compare_corners(from, to) < 0 ? (Edge){from, to, e / 3, false}
                                                 : (Edge){to, from, e / 3, true};
        survey->forest[e / 3].parent = e / 3;
    }
    qsort(edges, (size_t)count, sizeof *edges, compare_edges);
    for (int e = 0, sharing; e < count; e += sharing) {
        for (sharing = 1;
             e + sharing < count && compare_edges(&edges[e], &edges[e + sharing]) == 0;)
            sharing++;
        const Vec at = edges[e].low;
        const int end = end_of(at, survey->length);
        const bool on_rim = end >= 0 && end == end_of(edges[e].high, survey->length);
        REQUIRE(
            sharing == 2 || (sharing == 1 && on_rim),
            "'%s' has %s near (%.3g, %.3g, %.3g) um; it may be open only at its flat ends in %c",
            survey->name, sharing == 1 ? "a hole" : "an edge of more than two facets", at.x, at.y,
            at.z, survey->axis);
        if (sharing == 1) {
            edges[survey->rim_count++] = edges[e];
            continue;
        }
        const WindingForest a = root_of(survey->forest, edges[e].facet),
                            b = root_of(survey->forest, edges[e + 1].facet);
        if (a.parent != b.parent)
            survey->forest[a.parent] = (WindingForest){
                b.parent, (a.against != b.against) != (edges[e].reversed == edges[e + 1].reversed)};
    }
}

/* From a point to the rim of an end, in y and z. */
static double distance_to_rim(const Survey *survey, Vec point, int end) {
    double least = INFINITY;
    for (const Edge *edge = survey->edges; edge < survey->edges + survey->rim_count; edge++) {
        const Vec along = vec(0, edge->high.y - edge->low.y, edge->high.z - edge->low.z);
        const Vec way = vec(0, point.y - edge->low.y, point.z - edge->low.z);
        if (end_of(edge->low, survey->length) == end)
            least = fmin(
                least, vec_distance(
                           way, vec_scale(clamp(vec_dot(way, along) / vec_dot(along, along), 0, 1),
                                          along)));
    }
    return least;
}

static void check_ends(const Survey *survey) {
    int edges[2] = {0};
    for (int e = 0; e < survey->rim_count; e++)
        edges[end_of(survey->edges[e].low, survey->length) > 0]++;
    REQUIRE(survey->rim_count > 0, "'%s' has no flat ends in %c, so nothing can flow through it",
            survey->name, survey->axis);
    REQUIRE(edges[0] > 0 && edges[1] > 0,
            "'%s' has only one flat end, at its %s %c; the other is closed, so nothing can flow "
            "through it",
            survey->name, edges[0] > 0 ? "least" : "greatest", survey->axis);
    double mismatch = 0;
    const int stride = divide_up(survey->rim_count, 4000);
    for (int e = 0; e < survey->rim_count; e += stride) {
        const Edge *edge = &survey->edges[e];
        for (int half = 0; half <= 2; half++)
            mismatch = fmax(mismatch, distance_to_rim(survey,
                                                      vec_step(edge->low, half / 2.0,
                                                               vec_sub(edge->high, edge->low)),
                                                      !end_of(edge->low, survey->length)));
    }
    REQUIRE(mismatch <= survey->tolerance,
            "the ends of '%s' do not match across the periodic face: they differ by %.3g um, and "
            "%.3g um is allowed",
            survey->name, mismatch, survey->tolerance);
}

/* Each connected piece faces into what it encloses. */
static void turn_inwards(const Survey *survey) {
    Facets *facets = survey->facets;
    double *enclosed = NEW(double, facets->count);
    for (int pass = 0; pass < 2; pass++)
        for (int f = 0; f < facets->count; f++) {
            Vec *c = facets->all[f].corner;
            const WindingForest root = root_of(survey->forest, f);
            if (pass == 0) {
                enclosed[root.parent] += (root.against ? -1 : 1) * (c[0].y + c[1].y + c[2].y) *
                                         vec_across(c[0], c[1], c[2]).y;
            } else if (root.against == (enclosed[root.parent] < 0)) {
                const Vec held = c[1];
                c[1] = c[2];
                c[2] = held;
            }
        }
    free(enclosed);
}

/* The axes change places in turn, which mirrors nothing. */
static Facets turned(const Facets *facets, int axis) {
    const Facets copy = {NEW(Facet, facets->count), facets->count, facets->count};
    for (int k = 0; k < 3 * facets->count; k++)
        for (int a = 0; a < 3; a++)
            copy.all[k / 3].corner[k % 3].at[a] =
                facets->all[k / 3].corner[k % 3].at[(a + axis) % 3];
    return copy;
}

typedef struct {
    Facets facets;
    const Domain *domain;
    double scale;
    Survey survey;
} Fit;

static void fit_surface(void *context) {
    Fit *fit = context;
    Survey *survey = &fit->survey;
    place_in_box(&fit->facets, fit->domain, fit->scale, survey->name);
    drop_caps(&fit->facets, survey->length);
    join_facets(survey);
    check_ends(survey);
    turn_inwards(survey);
}

/* Returns the message of a failure, to free; or else null, and the facets are the fitted ones. */
static char *try_fit(Facets *facets, const Domain *domain, int axis, double scale,
                     const char *name) {
    Fit fit = {turned(facets, axis), domain, scale};
    fit.survey = (Survey){&fit.facets,
                          name,
                          "xyz"[axis],
                          domain_size(domain).x,
                          domain->spacing / 2,
                          NEW(Edge, (int64_t)3 * facets->count),
                          0,
                          NEW(WindingForest, facets->count)};
    const char *problem = fail_attempt(fit_surface, &fit);
    FREE_ALL(fit.survey.edges, fit.survey.forest, problem ? fit.facets.all : facets->all);
    if (!problem)
        *facets = fit.facets;
    return problem ? text_format("%s", problem) : NULL;
}

static void note_stretch(const Bounds *given, const Facets *fitted, int axis, const char *name) {
    const Bounds now = bounds_of_facets(fitted);
    const Vec before = vec_sub(given->high, given->low), after = vec_sub(now.high, now.low);
    const double along = after.x / before.at[axis], across = after.y / before.at[(axis + 1) % 3];
    if (fabs(along / across - 1) > 1e-3)
        note("'%s' is scaled by %.4g across, and by %.4g along x to fit the box", name, across,
             along);
}

void lumen_fit(Facets *facets, const Domain *domain, int axis, double scale, const char *name) {
    const Bounds bounds = bounds_of_facets(facets);
    char *problem = try_fit(facets, domain, axis, scale, name), message[1024];
    if (!problem) {
        note_stretch(&bounds, facets, axis, name);
        return;
    }
    bool fits = false;
    for (int turn = 1; turn < 3 && !fits; turn++) {
        char *other = try_fit(facets, domain, (axis + turn) % 3, 0, name);
        fits = !other;
        if (fits)
            text_append(&problem, "; it runs along %c, so give --axis %c", "xyz"[(axis + turn) % 3],
                        "xyz"[(axis + turn) % 3]);
        free(other);
    }
    if (!fits && (strstr(problem, "do not match") || strstr(problem, "flat end")))
        text_append(&problem, "; --open takes a vessel with any ends");
    snprintf(message, sizeof message, "%s", problem);
    free(problem);
    fail(EXIT_INPUT, "%s", message);
}
