/* The reports on stresses: on the cells, on the wall, and at a point of the fluid. */
#include "reports/reports.h"

#include "analysis/membranes.h"
#include "analysis/probe.h"
#include "analysis/wall_stress.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "cli/inputs.h"
#include "gaps/boundaries.h"

/* A rigid cell has no membrane to bear a tension. */
static void put_membrane(Table *table, const Cell *cell, const SiteMeasure *sites) {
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
    TABLE_NUMBERS(table, tension * IN_UN_PER_M, sum / area * IN_UN_PER_M, extension, change);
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
            put_membrane(table, cell, sites + cell->first_site);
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
        if (wall->role[i] == ROLE_CAP)
            continue;
        const Vec at = wall->anchor[i], shear = vec_scale(IN_PA, stresses[i].shear);
        TABLE_NUMBERS(table, at.x, at.y, at.z, stresses[i].shear_size * IN_PA,
                      stresses[i].pressure * IN_PA, shear.x, shear.y, shear.z, wall->area[i]);
        table_text(table, wall->role[i] == ROLE_OBSTACLE ? "obstacle" : "lining");
        table_end_row(table);
    }
    free(stresses);
}

const Option PROBE_OPTIONS[] = {
    {"--at", OPTION_VECTOR, "X,Y,Z", "the point", DIM_LENGTH, .required = true},
    {0},
};

/* Returns whether the point is in the blood. */
static bool check_point(const Problem *problem, Vec point) {
    const Vec size = domain_size(&problem->domain);
    for (int a = 0; a < 3; a++)
        REQUIRE(point.at[a] >= 0 && point.at[a] <= size.at[a] * (1 + 1e-9),
                "--at has %c = %g um, outside the box, which goes from 0 to %g", "xyz"[a],
                point.at[a], size.at[a]);
    Boundaries boundaries = boundaries_capped(problem);
    const bool in_blood = problem->wall.count == 0 ||
                          boundaries_distance(&boundaries, point) > -problem->domain.spacing / 10;
    boundaries_free(&boundaries);
    if (!in_blood)
        note("the point is behind the wall, where the fluid is not blood");
    return in_blood;
}

/* Fields need not be at the times of frames, so the range is not the trajectory's. */
void report_probe(const Args *args, Table *table) {
    Trajectory runs;
    inputs_open_runs(&runs, args);
    const Reader *reader = &runs.reader;
    const Vec point = args_vector(args, "--at");
    const double downstream =
        check_point(runs.problem, point) ? point.x - domain_size(&runs.problem->domain).x / 2 : 0;
    const double from = args_quantity_or(args, "--from", 0),
                 to = args_quantity_or(args, "--to", 1e30);
    double before = -1;
    for (int run = 0; run < runs.run_count; run++) {
        trajectory_open_run(&runs, run);
        for (int f = 0; f < reader->field_count; f++) {
            const double time = reader->field_times[f];
            if (!time_before(before, time) || time_before(time, from) || time_before(to, time))
                continue;
            if (before < 0)
                table_header(table, "time_us u_mm_s v_mm_s w_mm_s pressure_pa shear_rate_1_s");
            before = time;
            const Probe probe = probe_fields(reader, f, point);
            const Vec u = vec_scale(IN_MM_PER_S, probe.velocity);
            TABLE_ROW(table, time, u.x, u.y, u.z,
                      (probe.pressure - reader_field_gradient(reader, f) * downstream) * IN_PA,
                      probe.shear_rate * IN_PER_S);
        }
    }
    REQUIRE(before >= 0,
            "'%s' has no fields of the fluid at those times; ibstep --fields-every "
            "records them",
            reader->file.name);
    trajectory_close(&runs);
}
