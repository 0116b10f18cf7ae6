#include "membrane/cells.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "membrane/surface.h"
#include "models/kind.h"

Cells cells_new(const Problem *problem, const Division *division, SiteArrays arrays) {
    Cells self = {problem, division, .position = arrays.position, .velocity = arrays.velocity,
                  .at_refresh = arrays.at_refresh};
    for (int c = 0; c < problem->cell_count; c++) {
        self.count += division_owns(division, c);
        self.with[problem->cells[c].motion]++;
    }
    self.members = NEW(Member, self.count);
    for (int c = 0, m = 0; c < problem->cell_count; c++) {
        if (!division_owns(division, c))
            continue;
        const int first = self.site_count, sites = problem->cells[c].sites.data;
        self.members[m] =
            (Member){&problem->cells[c],     c, m, self.position + first, self.velocity + first,
                     self.at_refresh + first};
        self.most_sites = max_int(self.most_sites, rings_padded(sites));
        self.site_count += sites;
        m++;
    }
    self.passages = NEW(Passage, self.count);
    return self;
}

void cells_free(Cells *cells) {
    EACH_MEMBER(cells, member)
        free(member->sheet.point);
    FREE_ALL(cells->members, cells->passages, cells->applied, cells->normal, cells->area);
}

double cells_coupling(const Cells *cells, int index, Vec point) {
    const Opening *opening = cells->passages[index].opening;
    return !opening ? 1
           : cell_is_stiff(cells->members[index].cell)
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
    EACH_MEMBER(cells, member) {
        const int first = cells_first_site(cells, member);
        surface_shares(member->at_refresh, member->cell->sites.data, cells->normal + first,
                       cells->area + first);
        surface_curve_shares(member->cell->sites.data, cells->normal + first, cells->area + first);
    }
}

void cells_take_sheets(Cells *cells, const Vec *positions) {
    EACH_MEMBER(cells, member) {
        const ptrdiff_t padded = rings_padded(member->cell->sites.data);
        if (!member->sheet.point) {
            Quad *all = NEW(Quad, 8 * padded);
            member->sheet =
                (Sheet){rings_of(member->cell->sites.data), .point = all, .normal = all + padded};
            member->force = all + 2 * padded;
            member->change = all + 3 * padded;
            member->slip = all + 4 * padded;
            member->pushed = all + 5 * padded;
            member->motion = all + 6 * padded;
            member->trial = all + 7 * padded;
        }
        sheet_take(&member->sheet, positions + cells_first_site(cells, member));
        CLEAR(member->force, 4 * padded);
        member->yield = (Twist){0};
    }
}
