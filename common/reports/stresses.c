/* The reports on stresses: on the cells, and on the wall. */
#include "reports/reports.h"

#include "analysis/membranes.h"
#include "analysis/wall_stress.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"

/* Writes the columns of tension and strain. A rigid cell has no membrane, so its tension is NaN. */
static void put_membrane(Table *table, const Frame *frame, int number, const Cell *cell,
                         const SiteMeasure *sites) {
    if (cell_is_rigid(cell)) {
        TABLE_NUMBERS(table, NAN, NAN, 1, 0);
        return;
    }
    double tension = -INFINITY, sum = 0, area = 0, extension = 0, change = 0;
    for (const SiteMeasure *site = sites; site < sites + cell->sites.data; site++) {
        tension = fmax(tension, site->tension);
        sum += site->area * site->tension;
        area += site->area;
        extension = fmax(extension, sqrt(site->stretch * site->dilation));
        change = fmax(change, fabs(site->dilation - 1));
    }
    const bool recorded = !isnan(frame->max_tension[number]);
    TABLE_NUMBERS(table, (recorded ? frame->max_tension[number] : tension) * IN_UN_PER_M,
                  (recorded ? frame->mean_tension[number] : sum / area) * IN_UN_PER_M, extension,
                  change);
}

void report_stress(Trajectory *trajectory, Table *table) {
    table_header(table, "time_us cell max_tension_un_m mean_tension_un_m max_stretch "
                        "max_area_change force_x_pn force_y_pn force_z_pn stresslet_xx_pn_um "
                        "stresslet_yy_pn_um stresslet_zz_pn_um stresslet_xy_pn_um "
                        "stresslet_xz_pn_um stresslet_yz_pn_um");
    while (trajectory_next(trajectory)) {
        const SiteMeasure *sites = NULL;
        Moments *moments = membranes_moments(trajectory, &sites);
        EACH_SHOWN_CELL(trajectory, c) {
            const Cell *cell = &trajectory->problem->cells[c];
            const Vec f = vec_scale(IN_PN, moments[c].force), *s = moments[c].stresslet.row;
            TABLE_NUMBERS(table, trajectory->frame.time, trajectory_identity(trajectory, c));
            put_membrane(table, &trajectory->frame, c, cell, sites + cell->first_site);
            TABLE_ROW(table, f.x, f.y, f.z, s[0].x * IN_PN, s[1].y * IN_PN, s[2].z * IN_PN,
                      s[0].y * IN_PN, s[0].z * IN_PN, s[1].z * IN_PN);
        }
        free(moments);
    }
}

void report_wall(Trajectory *trajectory, Table *table) {
    const Wall *wall = &trajectory->problem->wall;
    WallStress *stresses = wall_stress_mean(trajectory);
    wall_stress_require(trajectory, stresses);
    table_header(table, "x_um y_um z_um shear_stress_pa pressure_pa shear_x_pa shear_y_pa "
                        "shear_z_pa area_um2 part");
    if (wall_has_obstacles(wall))
        note("on an obstacle that touches no other wall, only differences of pressure have a "
             "meaning");
    for (int i = 0; i < wall->count; i++) {
        if (wall->role[i] == ROLE_END_WALL)
            continue;
        const Vec at = wall->anchor[i], shear = vec_scale(IN_PA, stresses[i].shear);
        TABLE_NUMBERS(table, at.x, at.y, at.z, stresses[i].shear_size * IN_PA,
                      stresses[i].pressure * IN_PA, shear.x, shear.y, shear.z, wall->area[i]);
        table_text(table, wall->role[i] == ROLE_OBSTACLE ? "obstacle" : "lining");
        table_end_row(table);
    }
    free(stresses);
}
