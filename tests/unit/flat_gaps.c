/* The gaps between flat triangles, beside a search of every pair. */
#include "gaps/flat_gaps.h"
#include "base/nearest.h"
#include "base/numbers.h"
#include "base/random.h"
#include "check.h"

enum { SITES = 100, SAMPLES = 100, SEEDS = 6 };

static const Domain DOMAIN = {{20, 20, 20}, 0.5, 0, 1, 1};
static const double REACH = 0.5;

/* A rough ellipsoid. */
static void place(Random *random, Vec centre, Vec axes, double roughness, Vec *points) {
    const Vec *unit = sites_places(SITES);
    for (int i = 0; i < SITES; i++) {
        const double scale = 1 + random_between(random, -roughness, roughness);
        points[i] = vec_step(centre, scale,
                             vec(axes.x * unit[i].x, axes.y * unit[i].y, axes.z * unit[i].z));
    }
}

/* To the triangles that have neither of two sites. */
static double distance_to(const Vec *points, Vec target, const int but[2]) {
    double least = INFINITY;
    for (int t = 0; t < sites_triangle_count(SITES); t++) {
        const int *c = sites_triangles(SITES)[t].corner;
        const Vec corners[3] = {points[c[0]], points[c[1]], points[c[2]]},
                  weight = nearest_in_triangle(corners, target);
        Vec foot = vec(0, 0, 0);
        bool shares = false;
        for (int k = 0; k < 3; k++) {
            foot = vec_step(foot, weight.at[k], corners[k]);
            shares |= c[k] == but[0] || c[k] == but[1];
        }
        least = shares ? least : fmin(least, vec_distance(foot, target));
    }
    return least;
}

/* From points along the first cell's edges. */
static double sampled_gap(const Vec *first, const Vec *second, Vec shift) {
    double least = INFINITY;
    for (int e = 0; e < sites_edge_count(SITES); e++) {
        const int *ends = sites_edges(SITES).ends[e], none[2] = {-1, -1};
        const Vec start = vec_add(first[ends[0]], shift),
                  edge = vec_sub(first[ends[1]], first[ends[0]]);
        if (distance_to(second, start, first == second ? ends : none) > least + vec_norm(edge))
            continue;
        for (int k = 0; k <= SAMPLES; k++)
            least = fmin(least, distance_to(second, vec_step(start, 1.0 * k / SAMPLES, edge),
                                            first == second ? ends : none));
    }
    return least;
}

/* From the first cell, all of whose sites are marked, to a nearby body. */
static FlatGap least_gap(Vec points[2 * SITES], int body) {
    Cell two[2] = {{KIND_SPHERE, .sites = {SITES}, .radius = 1},
                   {KIND_SPHERE, .sites = {SITES}, .radius = 1}};
    int owner[2] = {0, 0};
    Vec still[2 * SITES] = {0};
    bool marked[2 * SITES] = {0};
    memset(marked, true, SITES);
    const Problem problem = {DOMAIN, 2, .cells = two};
    const Partition partition = {&problem, owner};
    Cells cells = cells_new(&problem, &partition, (SiteArrays){points, still, points});
    cells_update_meshes(&cells, points);
    NearbyCells nearby = nearby_cells_find(&cells, 1);
    nearby_cells_share(&nearby);
    FlatGaps gaps = {0};
    flat_gaps_find(&nearby, (Marks){marked, marked}, REACH, &gaps);
    FlatGap least = {.gap = INFINITY};
    for (const FlatGap *gap = gaps.all; gap < gaps.all + gaps.count; gap++) {
        CHECK(gap->own.body == 0);
        if (gap->far.body == body && gap->gap < least.gap)
            least = *gap;
    }
    nearby_cells_free(&nearby);
    cells_free(&cells);
    free(gaps.all);
    return least;
}

/* Two discs meet rim to rim, at right angles, across a periodic face. */
static void least_gap_between_cells(void) {
    int edges = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        Random random = random_start(seed, "roughness");
        Vec points[2 * SITES];
        place(&random, vec(1, 5, 5), vec(2, 0.3, 2), 0.02, points);
        place(&random, vec(6.95, 5 + 0.07 * seed, 5.1), vec(2, 2, 0.3), 0.02, points + SITES);
        const FlatGap found = least_gap(points, 1);
        CHECK_NEAR(found.gap,
                   fmin(sampled_gap(points, points + SITES, vec(10, 0, 0)),
                        sampled_gap(points + SITES, points, vec(-10, 0, 0))),
                   3e-4);
        CHECK(found.away.x > 0.5);
        edges += found.own.corners == 2;
    }
    CHECK(edges > 0);
}

static void least_gap_within_a_cell(void) {
    for (int seed = 0; seed < SEEDS; seed++) {
        Random random = random_start(seed, "roughness");
        Vec points[2 * SITES];
        place(&random, vec(3, 5, 5), vec(2, 2, 0.2), 0.05, points);
        place(&random, vec(7.5, 5, 5), vec(1, 1, 1), 0, points + SITES);
        CHECK_NEAR(least_gap(points, 0).gap, sampled_gap(points, points, vec(0, 0, 0)), 3e-4);
    }
}

int main(int argc, char **argv) {
    static const Case cases[] = {{"least_gap_between_cells", least_gap_between_cells},
                                 {"least_gap_within_a_cell", least_gap_within_a_cell}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
