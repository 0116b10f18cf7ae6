#include "membrane/cells.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/surface.h"
#include "models/kind.h"

Cells cells_new(const Problem *problem, const Partition *partition, SiteArrays arrays) {
    Cells self = {problem,
                  partition,
                  .position = arrays.position,
                  .velocity = arrays.velocity,
                  .at_refresh = arrays.at_refresh,
                  .images = &problem->domain.images,
                  .refresh_offset = &problem->domain.images.offset};
    for (int c = 0; c < problem->cell_count; c++) {
        self.count += partition_owns(partition, c);
        self.with[problem->cells[c].motion]++;
    }
    self.locals = NEW(LocalCell, self.count);
    for (int c = 0, m = 0; c < problem->cell_count; c++) {
        if (!partition_owns(partition, c))
            continue;
        const int first = self.site_count, sites = problem->cells[c].sites.data;
        self.locals[m] =
            (LocalCell){&problem->cells[c],     c, m, self.position + first, self.velocity + first,
                        self.at_refresh + first};
        self.most_sites = max_int(self.most_sites, rings_padded(sites));
        self.site_count += sites;
        m++;
    }
    self.passages = NEW(Passage, self.count);
    return self;
}

void cells_free(Cells *cells) {
    EACH_LOCAL_CELL(cells, local)
        free(local->mesh.point);
    FREE_ALL(cells->locals, cells->passages, cells->applied, cells->normal, cells->area);
}

double cells_coupling(const Cells *cells, int index, Vec point) {
    const Opening *opening = cells->passages[index].opening;
    return !opening ? 1
           : cell_is_stiff(cells->locals[index].cell)
               ? 0
               : opening_coupling(opening, point, cells->problem->domain.spacing);
}

void cells_take_positions(Cells *cells) {
    if (cells->site_count > 0)
        COPY(cells->at_refresh, cells->position, cells->site_count);
}

void cells_measure(Cells *cells) {
    if (!cells->normal) {
        cells->normal = NEW(Vec, cells->site_count);
        cells->area = NEW(double, cells->site_count);
    }
    EACH_LOCAL_CELL(cells, local) {
        const int first = cells_first_site(cells, local);
        surface_site_areas(local->at_refresh, local->cell->sites.data, cells->normal + first,
                           cells->area + first);
        surface_curve_areas(local->cell->sites.data, cells->normal + first, cells->area + first);
    }
}

void cells_update_meshes(Cells *cells, const Vec *positions) {
    EACH_LOCAL_CELL(cells, local) {
        const ptrdiff_t padded = rings_padded(local->cell->sites.data);
        if (!local->mesh.point) {
            Quad *all = NEW(Quad, 8 * padded);
            local->mesh =
                (SiteMesh){rings_of(local->cell->sites.data), .point = all, .normal = all + padded};
            local->force = all + 2 * padded;
            local->change = all + 3 * padded;
            local->slip = all + 4 * padded;
            local->near_force = all + 5 * padded;
            local->motion = all + 6 * padded;
            local->trial = all + 7 * padded;
        }
        site_mesh_update(&local->mesh, positions + cells_first_site(cells, local));
        CLEAR(local->force, 4 * padded);
        local->constraint_twist = (Twist){0};
    }
}
