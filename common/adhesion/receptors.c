#include "adhesion/receptors.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/surface.h"
#include "models/shape.h"
#include "scene/bonds.h"

/* The stress-free area is measured on this many sites, whatever the cell has. */
enum { AREA_SITES = 1000 };

/* 1 / phi, 1 / phi^2 and 1 / phi^3, where phi^4 = phi + 1. Their multiples fill the unit cube
 * evenly. */
static const Vec STRIDE = {{0.8191725133961645, 0.6710436067037893, 0.5497004779019703}};

/* The relative difference between a rigid cell's area and its stress-free one that gets a note. */
static const double MOST_STRETCH = 0.1;

int receptors_for(const Injury *injury, const Cell *cell) {
    return injury_binds(injury, cell->kind)
               ? (int)fmin(round(injury->density * shape_area(cell)), MOST_RECEPTORS + 1)
               : 0;
}

int receptors_firm(const Problem *problem, const Cell *cell) {
    return problem->activates ? receptors_for(&problem->activation.firm, cell) : 0;
}

int receptors_needed(const Problem *problem, const Cell *cell) {
    int count = 0;
    for (int k = 0; k < problem->injury_count; k++)
        count = max_int(count, receptors_for(&problem->injuries[k], cell));
    count += receptors_firm(problem, cell);
    REQUIRE(count <= MOST_RECEPTORS,
            "that --site-density gives a %s more than the limit of %d receptors; while few are "
            "bound, a lower density with a higher --on-rate does the same",
            KIND_NAMES[cell->kind], MOST_RECEPTORS);
    return count;
}

/* A membrane would spring back to its stress-free area, and a rigid cell never does. */
static void note_stretched(const Scene *scene) {
    const Problem *problem = &scene->problem;
    for (int c = 0; c < problem->cell_count; c++) {
        const Cell *cell = &problem->cells[c];
        if (!cell_is_rigid(cell) || cell->receptors == 0)
            continue;
        Vec *normals = NEW(Vec, cell->sites.data);
        double *site_areas = NEW(double, cell->sites.data), area = 0;
        surface_site_areas(scene_positions(scene, c), cell->sites.data, normals, site_areas);
        for (int i = 0; i < cell->sites.data; i++)
            area += site_areas[i];
        FREE_ALL(normals, site_areas);
        if (fabs(shape_area(cell) / area - 1) > MOST_STRETCH) {
            note("cell %d is rigid and stretched, so its receptors are %.2g times as dense as "
                 "--site-density; a --shape has no stretch",
                 cell->identity, shape_area(cell) / area);
            return;
        }
    }
}

void receptors_provide(Scene *scene) {
    const Problem *problem = &scene->problem;
    Cell *before = NEW(Cell, problem->cell_count);
    bool *lost_all = NEW(bool, problem->cell_count), changed = false, any_lost_all = false;
    int64_t first = 0;
    int lost = 0;
    for (int c = 0; c < problem->cell_count; first += before[c++].receptors) {
        before[c] = problem->cells[c];
        const int had = before[c].receptors, has = receptors_needed(problem, &before[c]);
        problem->cells[c].receptors = has;
        lost += bonds_free_receptors(&scene->frame, first + has, had - has);
        changed |= has != had;
        any_lost_all |= lost_all[c] = has == 0 && had > 0;
    }
    if (lost > 0)
        note("%d bonds are broken, as smaller cells have fewer receptors", lost);
    for (Cell *cell = problem->feed.cells; cell < problem->feed.cells + problem->feed.count; cell++)
        cell->receptors = receptors_needed(problem, cell);
    if (changed) {
        scene_regroup(scene, before);
        note_stretched(scene);
    }
    if (any_lost_all) {
        bonds_release_to(problem, &scene->frame, lost_all);
        scene_discard_state(scene);
    }
    FREE_ALL(before, lost_all);
}

/* At each of AREA_SITES sites: the shape's area per unit area of the unit sphere, as a fraction of
 * the largest. */
static void find_area_ratios(const Cell *cell, double ratios[AREA_SITES]) {
    Cell model = *cell;
    model.sites.data = AREA_SITES;
    Vec *points = shape_points(&model), normals[AREA_SITES];
    double on_sphere[AREA_SITES], largest = 0;
    surface_site_areas(sites_places(AREA_SITES), AREA_SITES, normals, on_sphere);
    surface_site_areas(points, AREA_SITES, normals, ratios);
    for (int i = 0; i < AREA_SITES; i++) {
        ratios[i] /= on_sphere[i];
        largest = fmax(largest, ratios[i]);
    }
    for (int i = 0; i < AREA_SITES; i++)
        ratios[i] /= largest;
    free(points);
}

/* Rejection sampling: the x and y of each sample give a point on the sphere, which is accepted if z
 * is within the area ratio there. */
static SurfacePoint *scatter_receptors(const Cell *cell) {
    const int sites = cell->sites.data;
    double ratios[AREA_SITES];
    find_area_ratios(cell, ratios);
    SurfacePoint *receptor_points = NEW(SurfacePoint, cell->receptors);
    Vec sample = vec(0.5, 0.5, 0.5);
    for (int count = 0; count < cell->receptors;) {
        for (int a = 0; a < 3; a++)
            sample.at[a] = wrap(sample.at[a] + STRIDE.at[a], 1);
        const double z = 2 * sample.x - 1, angle = 2 * M_PI * sample.y;
        const Vec place = vec(sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z);
        if (sample.z <= ratios[sites_nearest(AREA_SITES, place)])
            receptor_points[count++] = surface_point_nearest(sites_places(sites), sites,
                                                             sites_nearest(sites, place), place);
    }
    return receptor_points;
}

typedef struct {
    int kind, sites, receptors;
    uint64_t shape_hash;
    const SurfacePoint *receptor_points;
} CacheEntry;

const SurfacePoint *receptors_points(const Cell *cell) {
    static CacheEntry *cache;
    static int64_t count, capacity;
    const uint64_t shape_hash = cell->stress_free ? cell->stress_free->hash : 0;
    for (int64_t i = 0; i < count; i++)
        if (cache[i].kind == cell->kind && cache[i].sites == cell->sites.data &&
            cache[i].receptors >= cell->receptors && cache[i].shape_hash == shape_hash)
            return cache[i].receptor_points;
    RESERVE(cache, capacity, count + 1);
    cache[count] = (CacheEntry){cell->kind, cell->sites.data, cell->receptors, shape_hash,
                                scatter_receptors(cell)};
    return cache[count++].receptor_points;
}
