#include "packing/placement.h"

#include "base/fail.h"
#include "base/memory.h"
#include "models/shape.h"

/* The side of the search's cubes, in µm: about the diameter of a red cell. */
static const double CUBE_SIDE = 8;

Placement placement_open(Scene *scene, const Cell *cells, int most) {
    double sites = scene->problem.site_count, radius = 0;
    for (const Cell *cell = cells; cell < cells + most; cell++) {
        sites += cell->sites.data;
        radius = fmax(radius, cell->radius);
    }
    memory_require(250 * sites, "placing these cells");
    const Placement placement = {scene,
                                 boundaries_closed(&scene->problem),
                                 NEW(Surface, scene->problem.cell_count + most),
                                 scene->problem.cell_count,
                                 cells,
                                 radius,
                                 NEW(Boxes, 1)};
    *placement.boxes =
        domain_boxes(&scene->problem.domain, CUBE_SIDE, scene->problem.cell_count + most);
    for (int c = 0; c < scene->problem.cell_count; c++) {
        placement.surfaces[c] =
            surface_new(scene_positions(scene, c), scene->problem.cells[c].sites.data);
        boxes_add(placement.boxes, c, &placement.surfaces[c].bounds);
    }
    return placement;
}

void placement_close(Placement *placement) {
    const int first = placement->scene->problem.cell_count;
    int64_t sites = 0;
    for (int c = first; c < placement->count; c++)
        sites += placement->surfaces[c].count;
    Vec *positions = NEW(Vec, sites), *next = positions;
    for (int c = first; c < placement->count; next += placement->surfaces[c++].count)
        COPY(next, placement->surfaces[c].points, placement->surfaces[c].count);
    scene_add_cells(placement->scene, placement->cells, placement->count - first, positions);
    free(positions);
    gap_free_surfaces(placement->surfaces, placement->count);
    boundaries_free(&placement->boundaries);
    boxes_free(placement->boxes);
    free(placement->boxes);
}

static Surface surface_in(const Placement *placement, int number, Pose pose) {
    const Cell *cell = placement_cell(placement, number);
    Vec *points = shape_placed_points(cell);
    pose_points(pose, points, cell->sites.data, points);
    const Surface surface = surface_new(points, cell->sites.data);
    free(points);
    return surface;
}

bool placement_admits(const Placement *placement, int number, Pose pose, double cell_gap,
                      double wall_gap) {
    const Domain *domain = &placement->scene->problem.domain;
    Surface surface = surface_in(placement, number, pose);
    bool clear = gap_to_boundaries(&placement->boundaries, &surface, wall_gap) >= wall_gap &&
                 gap_between(domain, &surface, &surface, cell_gap) >= cell_gap;
    const int near = boxes_near(placement->boxes, &surface.bounds, cell_gap + GAP_BULGE);
    for (const int *c = placement->boxes->found; clear && c < placement->boxes->found + near; c++)
        clear = *c == number || *c >= placement->count ||
                gap_between(domain, &surface, &placement->surfaces[*c], cell_gap) >= cell_gap;
    surface_free(&surface);
    return clear;
}

void placement_put(Placement *placement, int number, Pose pose) {
    if (number == placement->count)
        placement->count++;
    else
        surface_free(&placement->surfaces[number]);
    placement->surfaces[number] = surface_in(placement, number, pose);
    boxes_add(placement->boxes, number, &placement->surfaces[number].bounds);
}

void placement_truncate(Placement *placement, int count) {
    while (placement->count > count)
        surface_free(&placement->surfaces[--placement->count]);
}

double placement_free_volume(const Scene *scene) {
    double volume = problem_blood_volume(&scene->problem);
    for (const Cell *cell = scene->problem.cells;
         cell < scene->problem.cells + scene->problem.cell_count; cell++)
        volume -= shape_kept_volume(cell);
    return volume;
}

void placement_fail(const Placement *placement, int count, const char *why) {
    fail(EXIT_INPUT, "%d cells (%s) do not fit: %s; ask for fewer, or give them more room", count,
         KIND_NAMES[placement->cells->kind], why);
}
