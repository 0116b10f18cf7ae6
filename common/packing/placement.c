#include "packing/placement.h"

#include "base/fail.h"
#include "base/memory.h"
#include "models/shape.h"

/* The side of the search's cubes, in µm: about the diameter of a red cell. */
static const double CUBE_SIDE = 8;

Placement placement_open(Scene *scene, const Cell *cell, int most) {
    memory_require(250.0 * ((double)most * cell->sites.data + scene->problem.site_count),
                   "placing these cells");
    const Placement placement = {scene,
                                 boundaries_closed(&scene->problem),
                                 NEW(Surface, scene->problem.cell_count + most),
                                 scene->problem.cell_count,
                                 *cell,
                                 shape_placed_points(cell),
                                 NEW(Vec, cell->sites.data),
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
    const int first = placement->scene->problem.cell_count, added = placement->count - first,
              sites = placement->cell.sites.data;
    Cell *cells = NEW(Cell, added);
    Vec *positions = NEW(Vec, (int64_t)added * sites);
    for (int64_t c = 0; c < added; c++) {
        cells[c] = placement->cell;
        COPY(positions + c * sites, placement->surfaces[first + c].points, sites);
    }
    scene_add_cells(placement->scene, cells, added, positions);
    free(cells);
    free(positions);
    gap_free_surfaces(placement->surfaces, placement->count);
    boundaries_free(&placement->boundaries);
    boxes_free(placement->boxes);
    FREE_ALL(placement->boxes, placement->shape, placement->trial);
}

static Surface surface_in(const Placement *placement, Pose pose) {
    pose_points(pose, placement->shape, placement->cell.sites.data, placement->trial);
    return surface_new(placement->trial, placement->cell.sites.data);
}

bool placement_admits(const Placement *placement, Pose pose, double cell_gap, double wall_gap,
                      int instead_of) {
    const Domain *domain = &placement->scene->problem.domain;
    Surface surface = surface_in(placement, pose);
    bool clear = gap_to_boundaries(&placement->boundaries, &surface, wall_gap) >= wall_gap &&
                 gap_between(domain, &surface, &surface, cell_gap) >= cell_gap;
    const int near = boxes_near(placement->boxes, &surface.bounds, cell_gap + GAP_BULGE);
    for (const int *c = placement->boxes->found; clear && c < placement->boxes->found + near; c++)
        clear = *c == instead_of || *c >= placement->count ||
                gap_between(domain, &surface, &placement->surfaces[*c], cell_gap) >= cell_gap;
    surface_free(&surface);
    return clear;
}

void placement_put(Placement *placement, int number, Pose pose) {
    if (number == placement->count)
        placement->count++;
    else
        surface_free(&placement->surfaces[number]);
    placement->surfaces[number] = surface_in(placement, pose);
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
         KIND_NAMES[placement->cell.kind], why);
}
