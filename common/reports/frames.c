/* The reports with rows for each frame. */
#include "reports/reports.h"

#include "analysis/axes.h"
#include "analysis/bonds.h"
#include "analysis/membranes.h"
#include "analysis/outline.h"
#include "base/boxes.h"
#include "base/memory.h"
#include "cli/inputs.h"
#include "gaps/gap.h"

void report_energy(Trajectory *trajectory, Table *table) {
    table_header(table, "time_us kinetic_erg elastic_erg total_erg guard_erg adhesion_erg");
    while (trajectory_next(trajectory)) {
        const Energy membranes = membranes_energy(trajectory);
        const double kinetic = trajectory->frame.kinetic_energy,
                     elastic = trajectory->frame.wall_energy + membranes.all,
                     adhesion = membranes.aggregation + bonds_energy(trajectory);
        TABLE_ROW(table, trajectory->frame.time, kinetic * IN_ERG, elastic * IN_ERG,
                  (kinetic + elastic + adhesion) * IN_ERG, membranes.of_contact * IN_ERG,
                  adhesion * IN_ERG);
    }
}

void report_guards(Trajectory *trajectory, Table *table) {
    table_header(table, "time_us cell" GUARD_LIST(AFTER_SPACE));
    while (trajectory_next(trajectory)) {
        trajectory_note_unrecorded_guards(trajectory, false);
        EACH_SHOWN_CELL(trajectory, c) {
            TABLE_NUMBERS(table, trajectory->frame.time, trajectory_identity(trajectory, c));
            for (int g = 0; g < GUARDS; g++)
                TABLE_NUMBERS(table, trajectory->frame.guard_share[g][c]);
            table_end_row(table);
        }
    }
}

const Option CELL_REPORT_OPTIONS[] = {
    {"--plane", OPTION_CHOICE, "shear|xy|xz|yz",
     "the plane of taylor and inclination_deg; the angle is from its first axis towards its second",
     .fallback = "shear"},
    {0},
};

static PlaneAxes choose_plane(const Args *args, const Domain *domain) {
    const Vec x = vec(1, 0, 0), y = vec(0, 1, 0), z = vec(0, 0, 1);
    return (const PlaneAxes[]){
        axes_shear_plane(domain), {x, y}, {x, z}, {y, z}}[args_choice(args, "--plane")];
}

static void write_cells(Trajectory *trajectory, const Args *args, Table *table) {
    table_header(
        table,
        "time_us cell kind x_um y_um z_um area_um2 volume_um3 extent_x_um extent_y_um "
        "extent_z_um taylor inclination_deg u_mm_s v_mm_s w_mm_s label "
        "projected_area_um2 deformation elongation_index saturation activation stress_dose_pa_s");
    while (trajectory_next(trajectory)) {
        const PlaneAxes plane = choose_plane(args, &trajectory->problem->domain);
        const bool has_dose = file_has_row(&trajectory->reader.file, table_row("stress_dose"));
        CellShape *shapes = membranes_shapes(trajectory);
        EACH_SHOWN_CELL(trajectory, c) {
            const Measure m = shapes[c].measure;
            const Vec u = vec_scale(
                IN_MM_PER_S, surface_centre_velocity(trajectory_positions(trajectory, c),
                                                     trajectory_velocities(trajectory, c),
                                                     trajectory->problem->cells[c].sites.data));
            const Vec extent = vec_sub(shapes[c].bounds.high, shapes[c].bounds.low);
            const Ellipse ellipse = axes_ellipse(m.spread, plane);
            TABLE_NUMBERS(table, trajectory->frame.time, trajectory_identity(trajectory, c));
            table_text(table, KIND_NAMES[trajectory->problem->cells[c].kind]);
            TABLE_NUMBERS(table, m.centre.x, m.centre.y, m.centre.z, m.area, m.volume, extent.x,
                          extent.y, extent.z, ellipse.taylor, ellipse.inclination * IN_DEGREES, u.x,
                          u.y, u.z);
            table_text(table, table_label(trajectory->problem->cells[c].label));
            const Outline outline = outline_of(trajectory_positions(trajectory, c),
                                               trajectory->problem->cells[c].sites.data);
            TABLE_ROW(table, outline.area, outline.deformation, outline.elongation,
                      trajectory->frame.saturation[c],
                      trajectory->problem->cells[c].kind == KIND_PLATELET
                          ? trajectory->frame.activation[c]
                          : NAN,
                      has_dose ? IN_PA_S * trajectory->frame.stress_dose[c] : NAN);
        }
        free(shapes);
    }
}

void report_cells(const Args *args, Table *table) {
    Trajectory trajectory;
    inputs_open_cells(&trajectory, args);
    write_cells(&trajectory, args, table);
    trajectory_close(&trajectory);
}

void report_points(Trajectory *trajectory, Table *table) {
    table_header(table, "cell site x_um y_um z_um");
    trajectory_keep_nearest(trajectory, trajectory->times[trajectory->last]);
    trajectory_next(trajectory);
    EACH_SHOWN_CELL(trajectory, c)
        for (int i = 0; i < trajectory->problem->cells[c].sites.data; i++) {
            const Vec point = trajectory_positions(trajectory, c)[i];
            TABLE_ROW(table, trajectory_identity(trajectory, c), i, point.x, point.y, point.z);
        }
}

/* Returns the least gap between cells, and updates `closest` to that pair. The previous frame's
 * pair gives a bound that prunes most of the others. */
static double least_gap(const Problem *problem, const Surface *surfaces, int closest[2]) {
    const Domain *domain = &problem->domain;
    if (problem->cell_count == 0)
        return INFINITY;
    double least = gap_between(domain, &surfaces[closest[0] % problem->cell_count],
                               &surfaces[closest[1] % problem->cell_count], INFINITY);
    Boxes boxes = domain_boxes(domain, 2 * problem->cells->radius, problem->cell_count);
    for (int a = 0; a < problem->cell_count; a++) {
        boxes_add(&boxes, a, &surfaces[a].bounds);
        const int near = boxes_near(&boxes, &surfaces[a].bounds, fmax(least, 0) + GAP_BULGE);
        for (const int *b = boxes.found; b < boxes.found + near; b++) {
            const double gap = gap_between(domain, &surfaces[a], &surfaces[*b], least);
            if (gap < least) {
                least = gap;
                closest[0] = a;
                closest[1] = *b;
            }
        }
    }
    boxes_free(&boxes);
    return least;
}

void report_gaps(Trajectory *trajectory, Table *table) {
    table_header(table, "time_us cell_gap_um wall_gap_um wall_displacement_um self_crossings");
    const Problem *problem = trajectory->problem;

    int closest[2] = {0, 0};
    while (trajectory_next(trajectory)) {
        Surface *surfaces = gap_surfaces(problem, trajectory->frame.position);
        const double cell_gap = least_gap(problem, surfaces, closest);
        double wall_gap = INFINITY;
        int crossings = 0;
        for (const Surface *s = surfaces; s < surfaces + problem->cell_count; s++) {
            wall_gap = gap_to_boundaries(trajectory_boundaries(trajectory), s, wall_gap);
            crossings += gap_crosses_itself(s, &(Vec){{0}});
        }
        TABLE_ROW(table, trajectory->frame.time, cell_gap, wall_gap,
                  trajectory->frame.wall_displacement, crossings);
        gap_free_surfaces(surfaces, problem->cell_count);
    }
}

void report_platelets(Trajectory *trajectory, Table *table) {
    table_header(table,
                 "time_us cell wall_distance_um vorticity_angle_deg aspect_change min_speed_mm_s");
    const Problem *problem = trajectory->problem;

    while (trajectory_next(trajectory))
        EACH_SHOWN_CELL(trajectory, c) {
            if (problem->cells[c].kind != KIND_PLATELET)
                continue;
            const int count = problem->cells[c].sites.data;
            const Disc disc =
                axes_disc(axes_solid(trajectory_positions(trajectory, c), count).spread,
                          axes_of_flow(&problem->domain));
            double slowest = INFINITY;
            for (int i = 0; i < count; i++)
                slowest = fmin(slowest, vec_norm(trajectory_velocities(trajectory, c)[i]));
            Surface surface = surface_new(trajectory_positions(trajectory, c), count);
            TABLE_ROW(table, trajectory->frame.time, trajectory_identity(trajectory, c),
                      gap_to_wall(trajectory_boundaries(trajectory), &surface, INFINITY),
                      disc.vorticity_angle * IN_DEGREES, disc.aspect_change, slowest * IN_MM_PER_S);
            surface_free(&surface);
        }
}
