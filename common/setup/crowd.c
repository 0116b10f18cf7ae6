#include "setup/crowd.h"

#include "base/fail.h"
#include "base/memory.h"
#include "membrane/shape.h"

Crowd crowd_open(Scene *scene, const Cell *cell, int most) {
    memory_require(250.0 * ((double)most * cell->sites.data + scene->site_count),
                   "placing these cells");
    const Crowd crowd = {scene,
                         gap_confines(scene),
                         NEW(Surface, scene->cell_count + most),
                         scene->cell_count,
                         *cell,
                         shape_points(cell),
                         NEW(Vec, cell->sites.data)};
    for (int c = 0; c < scene->cell_count; c++)
        crowd.surfaces[c] = surface_new(scene_positions(scene, c), scene->cells[c].sites.data);
    return crowd;
}

void crowd_close(Crowd *crowd) {
    const int first = crowd->scene->cell_count, added = crowd->count - first,
              sites = crowd->cell.sites.data;
    Cell *cells = NEW(Cell, added);
    Vec *positions = NEW(Vec, (int64_t)added * sites);
    for (int64_t c = 0; c < added; c++) {
        cells[c] = crowd->cell;
        COPY(positions + c * sites, crowd->surfaces[first + c].points, sites);
    }
    scene_add_cells(crowd->scene, cells, added, positions);
    free(cells);
    free(positions);
    gap_free_surfaces(crowd->surfaces, crowd->count);
    gap_free_confines(&crowd->confines);
    free(crowd->shape);
    free(crowd->trial);
}

static Surface surface_in(const Crowd *crowd, Pose pose) {
    pose_points(pose, crowd->shape, crowd->cell.sites.data, crowd->trial);
    return surface_new(crowd->trial, crowd->cell.sites.data);
}

bool crowd_admits(const Crowd *crowd, Pose pose, double cell_gap, double wall_gap, int instead_of) {
    const Domain *domain = &crowd->scene->domain;
    Surface surface = surface_in(crowd, pose);
    bool clear = gap_to_confines(&crowd->confines, &surface, wall_gap) >= wall_gap &&
                 gap_between(domain, &surface, &surface, cell_gap) >= cell_gap;
    for (int c = 0; clear && c < crowd->count; c++)
        clear = c == instead_of ||
                gap_between(domain, &surface, &crowd->surfaces[c], cell_gap) >= cell_gap;
    surface_free(&surface);
    return clear;
}

void crowd_put(Crowd *crowd, int number, Pose pose) {
    if (number == crowd->count)
        crowd->count++;
    else
        surface_free(&crowd->surfaces[number]);
    crowd->surfaces[number] = surface_in(crowd, pose);
}

void crowd_keep(Crowd *crowd, int count) {
    while (crowd->count > count)
        surface_free(&crowd->surfaces[--crowd->count]);
}

double crowd_free_volume(const Scene *scene) {
    double volume = scene_blood_volume(scene);
    for (const Cell *cell = scene->cells; cell < scene->cells + scene->cell_count; cell++)
        volume -= shape_kept_volume(cell);
    return volume;
}
