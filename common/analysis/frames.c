/* The reports with rows for each frame. */
#include "analysis/reports.h"

#include "analysis/axes.h"
#include "membrane/gap.h"

void report_energy(Film *film, Table *table) {
    table_header(table, "time_us kinetic_erg elastic_erg total_erg");
    while (film_next(film)) {
        film_differentiate(film, false);
        double elastic = film->frame.wall_energy;
        for (int c = 0; c < film->scene->cell_count; c++)
            elastic += measure_energy(film->batch_of[c], film_member(film, c));
        const double kinetic = film->frame.kinetic_energy;
        TABLE_ROW(table, film->frame.time, kinetic * IN_ERG, elastic * IN_ERG,
                  (kinetic + elastic) * IN_ERG);
    }
}

void report_cells(Film *film, Table *table) {
    table_header(table,
                 "time_us cell kind x_um y_um z_um area_um2 volume_um3 extent_x_um extent_y_um "
                 "extent_z_um taylor inclination_deg");
    const FlowAxes flow = axes_of_flow(&film->scene->domain);
    while (film_next(film)) {
        film_differentiate(film, true);
        for (int c = 0; c < film->scene->cell_count; c++) {
            const Measure m = measure_cell(film->batch_of[c], film_member(film, c));
            const Bounds bounds = measure_bounds(film->batch_of[c], film_member(film, c));
            const Vec extent = vec_sub(bounds.high, bounds.low);
            const Ellipse ellipse = axes_ellipse(m.spread, flow);
            TABLE_NUMBERS(table, film->frame.time, c);
            table_text(table, KIND_NAMES[film->scene->cells[c].kind]);
            TABLE_ROW(table, m.centre.x, m.centre.y, m.centre.z, m.area, m.volume, extent.x,
                      extent.y, extent.z, ellipse.taylor, ellipse.inclination * IN_DEGREES);
        }
    }
}

void report_points(Film *film, Table *table) {
    table_header(table, "cell site x_um y_um z_um");
    film_keep_nearest(film, film->reader.times[film->last]);
    film_next(film);
    for (int c = 0; c < film->scene->cell_count; c++)
        for (int i = 0; i < film->scene->cells[c].sites.data; i++) {
            const Vec point = film_positions(film, c)[i];
            TABLE_ROW(table, c, i, point.x, point.y, point.z);
        }
}

void report_gaps(Film *film, Table *table) {
    table_header(table, "time_us cell_gap_um wall_gap_um wall_displacement_um");
    const Scene *scene = film->scene;
    Confines confines = gap_confines(scene);
    int closest[2] = {0, 0};
    while (film_next(film)) {
        Surface *surfaces = gap_surfaces(scene, &film->frame);
        /* The last frame's closest pair gives a bound that spares most of the others. */
        double cell_gap = scene->cell_count ? gap_between(&scene->domain, &surfaces[closest[0]],
                                                          &surfaces[closest[1]], INFINITY)
                                            : INFINITY;
        double wall_gap = INFINITY;
        for (int a = 0; a < scene->cell_count; a++) {
            wall_gap = gap_to_confines(&confines, &surfaces[a], wall_gap);
            for (int b = 0; b <= a; b++) {
                const double gap =
                    gap_between(&scene->domain, &surfaces[a], &surfaces[b], cell_gap);
                if (gap < cell_gap) {
                    cell_gap = gap;
                    closest[0] = a;
                    closest[1] = b;
                }
            }
        }
        TABLE_ROW(table, film->frame.time, cell_gap, wall_gap, film->frame.wall_displacement);
        gap_free_surfaces(surfaces, scene->cell_count);
    }
    gap_free_confines(&confines);
}

void report_platelets(Film *film, Table *table) {
    table_header(table,
                 "time_us cell wall_distance_um vorticity_angle_deg aspect_change min_speed_mm_s");
    const Scene *scene = film->scene;
    Confines confines = gap_confines(scene);
    while (film_next(film))
        for (int c = 0; c < scene->cell_count; c++) {
            if (scene->cells[c].kind != KIND_PLATELET)
                continue;
            const int count = scene->cells[c].sites.data;
            const Disc disc = axes_disc(axes_solid(film_positions(film, c), count).spread,
                                        axes_of_flow(&scene->domain));
            double slowest = INFINITY;
            for (int i = 0; i < count; i++)
                slowest = fmin(slowest, vec_norm(film_velocities(film, c)[i]));
            Surface surface = surface_new(film_positions(film, c), count);
            TABLE_ROW(table, film->frame.time, c, gap_to_wall(&confines, &surface, INFINITY),
                      disc.vorticity_angle * IN_DEGREES, disc.aspect_change, slowest * IN_MM_PER_S);
            surface_free(&surface);
        }
    gap_free_confines(&confines);
}
